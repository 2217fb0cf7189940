package org.primecube.io.columnar;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.net.URI;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.FileFormat;
import org.apache.spark.sql.execution.datasources.OutputWriterFactory;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.primecube.io.CompactConfiguration;
import org.primecube.io.ScalaCollections;
import org.primecube.io.scan.SkippedFiles;
import org.primecube.io.scan.SourceFormat;
import org.primecube.io.schema.FileColumns;
import org.primecube.io.schema.InternalValues;
import org.primecube.io.schema.StoredSchema;
import scala.Function1;
import scala.Option;
import scala.runtime.AbstractFunction1;

/**
 * The files of a typed source as one scan, where Spark's own reader would not do for all of them. Of each file, Spark's reader still reads
 * the columns that it can, and we read the rest: see {@link SplitReader}.
 */
public final class TypedFileFormat implements FileFormat {
    /** The option that tells the kernel that {@code a.b} may be a field of a struct, and that nanoseconds are timestamps. */
    public static final String FLAT = "primecube.flatColumns";

    /** How each split of a scan is read. */
    interface Plans extends Serializable {
        SplitReader.Plan of(PartitionedFile split, SplitReader.Scan scan);
    }

    private final SourceFormat format;
    private final TypedFormat reader;
    private final Map<URI, StoredSchema> schemas;
    private final boolean sampled;
    private final SkippedFiles skipped;

    /** @param sampled whether the {@code schemas} are those of only a few of the files */
    TypedFileFormat(
            SourceFormat format,
            TypedFormat reader,
            Map<URI, StoredSchema> schemas,
            boolean sampled,
            SkippedFiles skipped) {
        this.format = format;
        this.reader = reader;
        this.schemas = schemas;
        this.sampled = sampled;
        this.skipped = skipped;
    }

    /** Whether the files are Parquet, and a column that is stored in the scan's type has the stored values. */
    public boolean isPlainParquet() {
        return format == SourceFormat.PARQUET && !skipped.corrupt();
    }

    @Override
    public boolean isSplitable(SparkSession spark, scala.collection.immutable.Map<String, String> options, Path path) {
        return true;
    }

    @Override
    public boolean supportBatch(SparkSession spark, StructType fields) {
        return Stream.of(fields.fields())
                        .allMatch(
                                field -> InternalValues.writer(field.dataType()).isPresent())
                && reader.sparkFormat().stream()
                        .allMatch(own -> schemas.values().stream()
                                .distinct()
                                .allMatch(schema -> own.supportBatch(
                                        spark, FileColumns.of(schema, fields).bySpark())));
    }

    @Override
    public Function1<PartitionedFile, scala.collection.Iterator<InternalRow>> buildReaderWithPartitionValues(
            SparkSession spark,
            StructType all,
            StructType partitions,
            StructType required,
            scala.collection.immutable.Seq<Filter> filters,
            scala.collection.immutable.Map<String, String> options,
            Configuration configuration) {
        return buildReaderWithPartitionValues(
                spark, all, partitions, required, (scala.collection.Seq<Filter>) filters, options, configuration);
    }

    /** The signature under Scala 2.12. */
    public Function1<PartitionedFile, scala.collection.Iterator<InternalRow>> buildReaderWithPartitionValues(
            SparkSession spark,
            StructType all,
            StructType partitions,
            StructType required,
            scala.collection.Seq<Filter> filters,
            scala.collection.immutable.Map<String, String> options,
            Configuration configuration) {
        Map<List<Object>, SplitReader.SparkReader> built = new HashMap<>();
        Map<StoredSchema, SplitReader.Plan> plans = new HashMap<>();
        Function<StoredSchema, SplitReader.Plan> planner = schema -> {
            FileColumns columns = FileColumns.of(schema, required);
            if (columns.bySpark().isEmpty()) {
                return new SplitReader.Plan(columns, null);
            }
            List<Filter> pushed = ScalaCollections.items(filters).stream()
                    .filter(columns::canPush)
                    .toList();
            StructType declared = schema.declared().isEmpty() ? columns.bySpark() : schema.declared();
            return new SplitReader.Plan(
                    columns,
                    built.computeIfAbsent(
                            List.of(declared, columns.bySpark(), pushed),
                            absent -> new SplitReader.SparkReader(ScalaCollections.call(
                                    FileFormat.class,
                                    reader.sparkFormat().orElseThrow(),
                                    "buildReaderWithPartitionValues",
                                    spark,
                                    declared,
                                    partitions,
                                    columns.bySpark(),
                                    ScalaCollections.list(pushed),
                                    options,
                                    new CompactConfiguration(configuration)))));
        };
        Map<URI, SplitReader.Plan> byFile = new HashMap<>();
        schemas.forEach((file, schema) -> byFile.put(file, plans.computeIfAbsent(schema, planner)));
        Option<String> batches = options.get(FileFormat.OPTION_RETURNING_BATCH());
        return new Reading(
                sampled
                        ? new SampledPlans(plans)
                        : (split, scan) ->
                                requireNonNull(byFile.get(split.toPath().toUri())),
                new SplitReader.Scan(
                        format,
                        reader,
                        required,
                        partitions,
                        batches.isDefined() && Boolean.parseBoolean(batches.get()),
                        skipped,
                        JavaSparkContext.fromSparkContext(spark.sparkContext())
                                .broadcast(new SerializableConfiguration(new CompactConfiguration(configuration)))));
    }

    @Override
    public Option<StructType> inferSchema(
            SparkSession spark,
            scala.collection.immutable.Map<String, String> options,
            scala.collection.immutable.Seq<FileStatus> files) {
        return Option.empty();
    }

    /** The signature under Scala 2.12. */
    public Option<StructType> inferSchema(
            SparkSession spark,
            scala.collection.immutable.Map<String, String> options,
            scala.collection.Seq<FileStatus> files) {
        return Option.empty();
    }

    @Override
    public OutputWriterFactory prepareWrite(
            SparkSession spark, Job job, scala.collection.immutable.Map<String, String> options, StructType schema) {
        throw new UnsupportedOperationException("a source is only read");
    }

    @Override
    public String toString() {
        return format.extension();
    }

    private static final class Reading
            extends AbstractFunction1<PartitionedFile, scala.collection.Iterator<InternalRow>> implements Serializable {
        private static final long serialVersionUID = 1;

        private final Plans plans;

        private final SplitReader.Scan scan;

        Reading(Plans plans, SplitReader.Scan scan) {
            this.plans = plans;
            this.scan = scan;
        }

        @Override
        @SuppressWarnings("unchecked") // Spark's contract is batches under this signature, where it has asked for them.
        public scala.collection.Iterator<InternalRow> apply(PartitionedFile split) {
            Iterator<?> output = new SplitReader(scan, plans.of(split, scan), split);
            return ScalaCollections.iterator((Iterator<InternalRow>) output);
        }
    }
}
