package org.primecube.io.columnar;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.vectorized.ColumnVectorUtils;
import org.apache.spark.sql.execution.vectorized.ConstantColumnVector;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import org.primecube.io.scan.SkippedFiles;
import org.primecube.io.scan.SourceFormat;
import org.primecube.io.scan.Split;
import org.primecube.io.scan.SplitRows;
import org.primecube.io.schema.Conversion;
import org.primecube.io.schema.FileColumns;
import org.primecube.io.schema.InternalValues;
import org.primecube.io.schema.StoredColumn;
import scala.Function1;

/**
 * Reads one split of a typed file, as rows or as batches. Spark's reader and ours go through it side by side, each with its columns. A
 * column that Spark's reader gives in the scan's type is handed on as it is.
 */
final class SplitReader implements Iterator<Object> {
    private static final int BATCH_ROWS = 4096;

    /** What all the splits of a scan share. */
    record Scan(
            SourceFormat format,
            TypedFormat reader,
            StructType fields,
            StructType partitions,
            boolean batches,
            SkippedFiles skipped,
            Broadcast<SerializableConfiguration> configuration)
            implements Serializable {}

    /** @param spark null where it has no column to read */
    record Plan(FileColumns columns, @Nullable SparkReader spark) implements Serializable {}

    /** The function that one of Spark's file formats has built. */
    record SparkReader(Object function) implements Serializable {
        @SuppressWarnings("unchecked") // It was built by reflection.
        scala.collection.Iterator<?> open(PartitionedFile partitioned) {
            return ((Function1<PartitionedFile, scala.collection.Iterator<?>>) function).apply(partitioned);
        }
    }

    private final Scan scan;
    private final Plan plan;
    private final PartitionedFile partitioned;
    private final Split split;
    private final List<FileColumns.Input> inputs;
    private final List<Function<Object, @Nullable Object>> conversions = new ArrayList<>();
    private final @Nullable Object[] ownValues;

    /** Null before the first row and after the last, since a task may go on to thousands of other files. */
    private @Nullable Output output;

    private scala.collection.@Nullable Iterator<?> spark;
    private @Nullable SplitRows own;
    private @Nullable Object ahead;
    private boolean done;

    SplitReader(Scan scan, Plan plan, PartitionedFile partitioned) {
        this.scan = scan;
        this.plan = plan;
        this.partitioned = partitioned;
        this.split = new Split(
                partitioned.toPath().toUri(),
                List.of(),
                partitioned.fileSize(),
                partitioned.start(),
                partitioned.start() + partitioned.length());
        this.inputs = plan.columns().inputs();
        this.ownValues = new Object[plan.columns().own().size()];
        for (FileColumns.Input input : inputs) {
            StoredColumn stored = input.stored();
            conversions.add(Conversion.of(
                    stored == null ? input.field().dataType() : stored.type(), input.field(), split.fileName()));
        }
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close());
    }

    @Override
    public boolean hasNext() {
        if (ahead == null && !done) {
            try {
                if (output == null) {
                    output = open();
                }
                ahead = output.next();
            } catch (TaskKilledException e) {
                throw e;
            } catch (IOException | RuntimeException | InternalError e) {
                scan.skipped().skip(split, scan.format(), e);
            }
            if (ahead == null) {
                close();
            }
        }
        return ahead != null;
    }

    @Override
    public Object next() {
        Object next = hasNext() ? ahead : null;
        if (next == null) {
            throw new NoSuchElementException();
        }
        ahead = null;
        return next;
    }

    private Output open() throws IOException {
        spark = plan.spark() == null ? null : plan.spark().open(partitioned);
        if (spark == null || ownValues.length > 0) {
            own = scan.reader()
                    .rows(
                            split,
                            plan.columns().own(),
                            scan.configuration().value().value());
        }
        return scan.batches() ? new Batches() : new Rows();
    }

    private void close() {
        IOUtils.closeStream(own);
        if (spark instanceof Closeable open) {
            IOUtils.closeStream(open);
        }
        own = null;
        spark = null;
        output = null;
        done = true;
    }

    /** Steps our own reader, which must end where Spark's does. */
    private boolean nextOwn(boolean expected) throws IOException {
        Arrays.fill(ownValues, null);
        boolean found = own == null ? expected : own.next(ownValues);
        if (spark != null && found != expected) {
            throw new IOException("its columns have different numbers of rows");
        }
        return found;
    }

    /** @param row that of Spark's reader */
    private @Nullable Object value(int column, @Nullable InternalRow row) {
        FileColumns.Input input = inputs.get(column);
        StoredColumn stored = input.stored();
        if (stored == null) {
            return null;
        }
        Object value = stored.bySpark()
                ? field(requireNonNull(row), input.places(), stored.type())
                : ownValues[input.places().get(0)];
        return value == null ? null : conversions.get(column).apply(value);
    }

    private @Nullable Object field(InternalRow row, List<Integer> places, DataType type) {
        InternalRow struct = row;
        StructType fields = plan.columns().bySpark();
        int last = places.size() - 1;
        for (int depth = 0; depth < last; depth++) {
            int place = places.get(depth);
            if (struct.isNullAt(place)) {
                return null;
            }
            fields = (StructType) fields.fields()[place].dataType();
            struct = struct.getStruct(place, fields.fields().length);
        }
        return struct.isNullAt(places.get(last)) ? null : InternalValues.get(struct, places.get(last), type);
    }

    private interface Output {
        /** The next row or batch, or null at the end. */
        @Nullable
        Object next() throws IOException;
    }

    private final class Rows implements Output {
        private final StructField[] folders = scan.partitions().fields();
        private final @Nullable Object[] values = new Object[inputs.size() + folders.length];
        private final InternalRow row = new GenericInternalRow(values);
        private final UnsafeProjection packed = UnsafeProjection.create(
                new StructType(Stream.concat(Stream.of(scan.fields().fields()), Stream.of(folders))
                        .toArray(StructField[]::new)));

        Rows() {
            for (int folder = 0; folder < folders.length; folder++) {
                values[inputs.size() + folder] = partitioned.partitionValues().get(folder, folders[folder].dataType());
            }
        }

        @Override
        public @Nullable Object next() throws IOException {
            InternalRow sparks = spark != null && spark.hasNext() ? (InternalRow) spark.next() : null;
            if (!nextOwn(sparks != null)) {
                return null;
            }
            for (int column = 0; column < inputs.size(); column++) {
                values[column] = value(column, sparks);
            }
            return packed.apply(row);
        }
    }

    private final class Batches implements Output {
        private final ColumnVector[] vectors =
                new ColumnVector[inputs.size() + scan.partitions().size()];
        private final WritableColumnVector[] filled = new WritableColumnVector[inputs.size()];
        private final InternalValues.Writer[] writers = new InternalValues.Writer[inputs.size()];

        Batches() {
            for (int column = 0; column < inputs.size(); column++) {
                DataType type = inputs.get(column).field().dataType();
                filled[column] = new OnHeapColumnVector(BATCH_ROWS, type);
                writers[column] = InternalValues.writer(type).orElseThrow();
            }
            for (int folder = 0; folder < scan.partitions().size(); folder++) {
                ConstantColumnVector value = new ConstantColumnVector(
                        BATCH_ROWS, scan.partitions().fields()[folder].dataType());
                ColumnVectorUtils.populate(value, partitioned.partitionValues(), folder);
                vectors[inputs.size() + folder] = value;
            }
        }

        @Override
        public @Nullable Object next() throws IOException {
            ColumnarBatch sparks = spark != null && spark.hasNext() ? (ColumnarBatch) spark.next() : null;
            if (spark != null && sparks == null) {
                nextOwn(false);
                return null;
            }
            int most = sparks == null ? BATCH_ROWS : sparks.numRows();
            int[] copied = new int[inputs.size()];
            int count = 0;
            for (int column = 0; column < inputs.size(); column++) {
                ColumnVector given = sparks == null ? null : given(inputs.get(column), sparks);
                vectors[column] = given == null ? filled[column] : given;
                if (given == null) {
                    filled[column].reset();
                    filled[column].reserve(most);
                    copied[count++] = column;
                }
            }
            int rows = count == 0 && own == null ? most : 0;
            for (; rows < most && nextOwn(true); rows++) {
                InternalRow row = sparks == null ? null : sparks.getRow(rows);
                for (int index = 0; index < count; index++) {
                    int column = copied[index];
                    Object value = value(column, row);
                    if (value == null) {
                        filled[column].putNull(rows);
                    } else {
                        writers[column].put(filled[column], rows, value);
                    }
                }
            }
            return rows == 0 && sparks == null ? null : new ColumnarBatch(vectors, rows);
        }

        /** The vector of Spark's that is the column as it stands, if there is one. */
        private @Nullable ColumnVector given(FileColumns.Input input, ColumnarBatch batch) {
            StoredColumn stored = input.stored();
            if (stored == null
                    || !stored.bySpark()
                    || !stored.type().equals(input.field().dataType())) {
                return null;
            }
            ColumnVector vector = batch.column(input.places().get(0));
            for (int place : input.places().subList(1, input.places().size())) {
                if (vector.hasNull()) {
                    return null;
                }
                vector = vector.getChild(place);
            }
            return vector;
        }
    }
}
