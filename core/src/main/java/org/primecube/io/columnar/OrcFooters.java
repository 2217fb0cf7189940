package org.primecube.io.columnar;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.orc.ColumnStatistics;
import org.apache.orc.DateColumnStatistics;
import org.apache.orc.IntegerColumnStatistics;
import org.apache.orc.OrcConf;
import org.apache.orc.OrcFile;
import org.apache.orc.OrcProto;
import org.apache.orc.Reader;
import org.apache.orc.StringColumnStatistics;
import org.apache.orc.TypeDescription;
import org.apache.spark.sql.execution.datasources.FileFormat;
import org.apache.spark.sql.execution.datasources.orc.OrcFileFormat;
import org.apache.spark.sql.execution.datasources.orc.OrcUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.primecube.io.Locations;
import org.primecube.io.StructFields;
import org.primecube.io.columnar.TypedFormat.Footer;
import org.primecube.io.scan.Split;
import org.primecube.io.scan.SplitRows;
import org.primecube.io.schema.InternalValues;
import org.primecube.io.schema.StoredColumn;
import org.primecube.io.schema.StoredSchema;
import org.primecube.io.schema.StoredSchema.Access;

/** Reads the footers of ORC files. */
final class OrcFooters implements TypedFormat {
    private static final long serialVersionUID = 2;
    private static final long FIRST_GREGORIAN_DAY = LocalDate.of(1582, 10, 15).toEpochDay();

    /** The key under which Spark notes its release in each file that it writes. */
    private static final String SPARK_VERSION = "org.apache.spark.version";

    private final HashSet<String> named;

    /** @param named see {@link StructFields#isColumn} */
    OrcFooters(Set<String> named) {
        this.named = new HashSet<>(named);
    }

    @Override
    public Footer footer(Split file, List<Split> sampled, Configuration configuration) throws IOException {
        try (Reader reader = OrcFile.createReader(file.path(), options(file, configuration))) {
            TypeDescription schema = reader.getSchema();
            Optional<StructType> declared = sparkSchema(schema);
            boolean positional = OrcConf.FORCE_POSITIONAL_EVOLUTION.getBoolean(configuration)
                    || schema.getFieldNames().stream().allMatch(name -> name.startsWith("_col"));
            Access access = declared.isEmpty() ? Access.NONE : positional ? Access.BY_POSITION : Access.BY_NAME;
            ColumnStatistics[] statistics = reader.getStatistics();
            List<StoredColumn> columns = new ArrayList<>();
            Map<String, String> unreadable = new HashMap<>();
            Map<String, List<Object>> samples = new HashMap<>();
            for (Leaf leaf : leaves(schema, List.of()).toList()) {
                int id = leaf.type().getId();
                ColumnStatistics known = id < statistics.length ? statistics[id] : null;
                boolean bySpark = (access == Access.BY_NAME
                                || (access == Access.BY_POSITION && leaf.path().size() == 1))
                        && !isShiftedBySpark(leaf.type(), known, reader);
                boolean allNull = known != null
                        && known.getNumberOfValues() == 0
                        && reader.getFileTail().getFooter().getStatistics(id).hasNumberOfValues();
                String name = StructFields.name(leaf.path());
                type(leaf.type(), reader.hasMetadataValue(SPARK_VERSION))
                        .filter(type -> bySpark || InternalValues.writer(type).isPresent())
                        .ifPresentOrElse(
                                type -> columns.add(new StoredColumn(leaf.path(), type, bySpark, allNull)),
                                () -> unreadable.put(name, leaf.type().toString()));
                if (sampled.contains(file)) {
                    samples.put(name, bounds(known));
                }
            }
            return new Footer(
                    StoredSchema.of(columns, unreadable, declared.orElseGet(StructType::new), access),
                    reader.getNumberOfRows(),
                    samples);
        }
    }

    @Override
    public SplitRows rows(Split split, List<StoredColumn> columns, Configuration configuration) throws IOException {
        return new OrcSplitRows(split, options(split, configuration), columns);
    }

    @Override
    public Optional<FileFormat> sparkFormat() {
        return Optional.of(new OrcFileFormat());
    }

    private static OrcFile.ReaderOptions options(Split file, Configuration configuration) throws IOException {
        return OrcFile.readerOptions(configuration)
                .filesystem(Locations.fileSystem(file.path(), configuration))
                .maxLength(file.length());
    }

    /**
     * Whether the file's dates are Gregorian throughout. Of the writers that name no calendar, only ORC's for Java counts days before 1582
     * by the Julian one.
     */
    static boolean isProleptic(Reader reader) {
        OrcProto.Footer footer = reader.getFileTail().getFooter();
        return reader.writerUsedProlepticGregorian()
                || (!footer.hasCalendar() && footer.getWriter() != OrcFile.WriterImplementation.ORC_JAVA.getId());
    }

    /**
     * Whether Spark's reader could change the column's values. It reads each timestamp in the zone of its machine, and each date by the
     * Julian calendar.
     */
    private static boolean isShiftedBySpark(TypeDescription type, @Nullable ColumnStatistics known, Reader reader) {
        return switch (type.getCategory()) {
            case TIMESTAMP, TIMESTAMP_INSTANT -> true;
            case DATE ->
                isProleptic(reader)
                        && !(known instanceof DateColumnStatistics days
                                && days.getMinimumDayOfEpoch() >= FIRST_GREGORIAN_DAY
                                && days.getMinimumDayOfEpoch() <= days.getMaximumDayOfEpoch());
            default -> false;
        };
    }

    private record Leaf(List<String> path, TypeDescription type) {}

    /** A struct that is a column itself counts as a leaf too. */
    private Stream<Leaf> leaves(TypeDescription type, List<String> path) {
        Stream<Leaf> whole = Stream.of(new Leaf(path, type));
        if (type.getCategory() != TypeDescription.Category.STRUCT) {
            return whole;
        }
        return Stream.concat(
                whole.filter(any -> StructFields.isColumn(path, named)),
                IntStream.range(0, type.getChildren().size())
                        .boxed()
                        .flatMap(place -> leaves(
                                type.getChildren().get(place),
                                StructFields.child(path, type.getFieldNames().get(place)))));
    }

    /**
     * A column's Spark type. ORC's TIMESTAMP has no zone, but Spark keeps its instants in one, and nothing else. Its older releases mark
     * only the file as theirs, and not the column.
     */
    private static Optional<DataType> type(TypeDescription type, boolean writtenBySpark) {
        return switch (type.getCategory()) {
            case TIMESTAMP_INSTANT -> Optional.of(DataTypes.TimestampType);
            case TIMESTAMP ->
                Optional.of(
                        writtenBySpark
                                        || "timestamp"
                                                .equals(type.getAttributeValue(OrcUtils.CATALYST_TYPE_ATTRIBUTE_NAME()))
                                ? DataTypes.TimestampType
                                : DataTypes.TimestampNTZType);
            default ->
                sparkSchema(TypeDescription.createStruct().addField("column", type.clone()))
                        .map(struct -> struct.fields()[0].dataType())
                        .filter(InternalValues::isKnown);
        };
    }

    private static Optional<StructType> sparkSchema(TypeDescription struct) {
        try {
            return Optional.of(OrcUtils.toCatalystSchema(struct));
        } catch (Exception e) {
            // Spark refuses a type with a checked exception that it does not declare.
            return Optional.empty();
        }
    }

    /** The least and the greatest value of a column of integers or text. */
    private static List<Object> bounds(@Nullable ColumnStatistics known) {
        if (known instanceof IntegerColumnStatistics numbers && known.getNumberOfValues() > 0) {
            return List.of(numbers.getMinimum(), numbers.getMaximum());
        }
        return known instanceof StringColumnStatistics texts && texts.getMinimum() != null && texts.getMaximum() != null
                ? List.of(texts.getMinimum(), texts.getMaximum())
                : List.of();
    }
}
