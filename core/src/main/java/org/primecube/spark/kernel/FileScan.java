package org.primecube.spark.kernel;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.util.TaskCompletionListener;
import org.primecube.io.Parcel;

/** Runs the kernel on the files of one of Spark's columnar scans, in that scan's own tasks. */
final class FileScan {
    private FileScan() {}

    /**
     * @param plan the scan, with any filters above it
     * @param inputs by their columns' names
     */
    static <T> JavaRDD<T> run(
            SparkPlan plan, FileSourceScanExec scan, Map<String, Formula.Input> inputs, Inputs.Work<T> work) {
        int[] places =
                inputs.keySet().stream().mapToInt(scan.schema()::fieldIndex).toArray();
        JavaRDD<ColumnarBatch> batches = scan.executeColumnar().toJavaRDD();
        if (!isPlainParquet(scan) || batches.getNumPartitions() == 0) {
            return batches.mapPartitions(own -> work.run(
                    new ColumnarInput(List.of(new SparkColumns(own, places)).iterator())));
        }
        List<String> folders = List.of(scan.relation().partitionSchema().fieldNames());
        List<ParquetColumns.Column> columns = inputs.entrySet().stream()
                .map(input -> new ParquetColumns.Column(
                        input.getKey(), input.getValue().coding(), folders.indexOf(input.getKey())))
                .toList();
        RowGroupChoice choice = RowGroupChoice.of(plan, scan.conf());
        JavaSparkContext context = JavaSparkContext.fromSparkContext(batches.context());
        // Hadoop's own form of its settings is many times slower to write.
        Map<String, String> settings = new HashMap<>();
        scan.relation()
                .sparkSession()
                .sessionState()
                .newHadoopConfWithOptions(scan.relation().options())
                .forEach(setting -> settings.put(setting.getKey(), setting.getValue()));
        Shared<Map<String, String>> shared = Shared.of(context, settings);
        List<FilePartition> partitions =
                batches.partitions().stream().map(FilePartition.class::cast).toList();
        return batches.zipPartitions(Parcel.distribute(context, partitions, partitions.size()), (unread, own) -> {
            Configuration hadoop = new Configuration(false);
            shared.value().forEach(hadoop::set);
            return work.run(new ColumnarInput(new Splits(
                    own.next(), batches, places, split -> ParquetColumns.open(split, columns, choice, hadoop))));
        });
    }

    /** Table formats extend Spark's Parquet with deleted rows and renamed columns, which only their own readers know of. */
    private static boolean isPlainParquet(FileSourceScanExec scan) {
        return scan.relation().fileFormat().getClass().equals(ParquetFileFormat.class)
                && !scan.conf().parquetFieldIdReadEnabled()
                && !scan.bucketedScan();
    }

    /** A task's files one after another, each read by the kernel where it can be, and else by Spark. */
    private static final class Splits implements Iterator<Columns> {
        private final FilePartition partition;
        private final JavaRDD<ColumnarBatch> batches;
        private final int[] places;
        private final Function<PartitionedFile, Optional<ParquetColumns>> opener;
        private Optional<ParquetColumns> current = Optional.empty();
        private int done;

        Splits(
                FilePartition partition,
                JavaRDD<ColumnarBatch> batches,
                int[] places,
                Function<PartitionedFile, Optional<ParquetColumns>> opener) {
            this.partition = partition;
            this.batches = batches;
            this.places = places;
            this.opener = opener;
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener)
                    task -> current.ifPresent(ParquetColumns::close));
        }

        @Override
        public boolean hasNext() {
            return done < partition.files().length;
        }

        @Override
        public Columns next() {
            PartitionedFile split = partition.files()[done++];
            current = opener.apply(split);
            return current.isPresent()
                    ? current.get()
                    : new SparkColumns(
                            batches.iterator(
                                    new FilePartition(partition.index(), new PartitionedFile[] {split}),
                                    TaskContext.get()),
                            places);
        }
    }
}
