package org.primecube.spark.kernel.parquet;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.ParquetRuntimeException;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopCodecs;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.io.columnar.TypedFileFormat;
import org.primecube.spark.kernel.expression.Columns;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/**
 * One split of a Parquet file. Parquet's library finds, reads and decompresses the pages. Spark's reader would then decode every value of
 * every column; here a value is decoded only when the kernel asks for it, straight into its code.
 */
public final class ParquetColumns implements Columns {
    private static final int ROWS = 2048;

    /**
     * Where an input is.
     *
     * @param folder its place among the columns that the folders' names give, or -1 where the files have it
     */
    public record Column(String name, LongCodec codec, int folder) implements Serializable {}

    private final TaskContext task = TaskContext.get();
    private final PartitionedFile split;
    private final ParquetFileReader file;
    private final MessageType schema;
    private final List<Column> columns;
    private final Iterator<Integer> rowGroups;
    private final @Nullable ParquetChunk[] chunks;
    private boolean open = true;
    private long left;
    private int size;

    private ParquetColumns(
            PartitionedFile split,
            ParquetFileReader file,
            MessageType schema,
            List<Column> columns,
            List<Integer> rowGroups) {
        this.split = split;
        this.file = file;
        this.schema = schema;
        this.columns = columns;
        this.rowGroups = rowGroups.iterator();
        this.chunks = new ParquetChunk[columns.size()];
    }

    /**
     * Opens a split, or gives nothing where Spark's reader must read it. That includes a file that cannot be opened, so that Spark says
     * why, as it would anywhere else.
     */
    public static Optional<ParquetColumns> open(
            PartitionedFile split, List<Column> columns, RowGroupChoice choice, Configuration hadoop) {
        ParquetFileReader file = null;
        Optional<ParquetColumns> opened = Optional.empty();
        try {
            ParquetReadOptions options = HadoopReadOptions.builder(hadoop, split.toPath())
                    .withRange(split.start(), split.start() + split.length())
                    .withCodecFactory(new PageCodecs(HadoopCodecs.newFactory(hadoop, 0)))
                    .build();
            ParquetFileReader reader =
                    ParquetFileReader.open(HadoopInputFile.fromPath(split.toPath(), hadoop), options);
            file = reader;
            MessageType whole = reader.getFileMetaData().getSchema();
            boolean flat = hadoop.getBoolean(TypedFileFormat.FLAT, false);
            List<Optional<ColumnDescriptor>> fields = columns.stream()
                    .filter(column -> column.folder() < 0)
                    .map(column ->
                            ParquetSupport.column(whole, reader.getRowGroups(), column.name(), column.codec(), flat))
                    .toList();
            if (fields.stream().allMatch(Optional::isPresent)) {
                MessageType schema = new MessageType(
                        "read",
                        ParquetSupport.prune(
                                whole, fields.stream().map(Optional::get).toList(), 0));
                reader.setRequestedSchema(schema);
                opened = choice.in(reader, schema, options)
                        .map(chosen -> new ParquetColumns(split, reader, schema, columns, chosen));
            }
        } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
            opened = Optional.empty();
        }
        if (opened.isEmpty() && file != null) {
            close(file);
        }
        return opened;
    }

    private static void close(ParquetFileReader file) {
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Closes the file. Reading the last row does so too. */
    public void close() {
        if (open) {
            open = false;
            Arrays.fill(chunks, null);
            close(file);
        }
    }

    @Override
    public int next() {
        task.killTaskIfInterrupted();
        try {
            int passed = size;
            for (left -= passed; left == 0; passed = 0) {
                if (!rowGroups.hasNext()) {
                    close();
                    size = 0;
                    return 0;
                }
                start(rowGroups.next());
            }
            size = (int) Math.min(ROWS, left);
            for (ParquetChunk chunk : chunks) {
                size = chunk == null ? size : Math.min(size, chunk.skip(passed));
            }
        } catch (IOException | ParquetRuntimeException | IndexOutOfBoundsException e) {
            throw unreadable(e);
        }
        task.taskMetrics().inputMetrics().incRecordsRead(size);
        return size;
    }

    private void start(int place) throws IOException {
        BlockMetaData rowGroup = file.getRowGroups().get(place);
        Arrays.fill(chunks, null);
        left = rowGroup.getRowCount();
        if (left == 0 || schema.getFieldCount() == 0) {
            return;
        }
        PageReadStore pages = file.readRowGroup(place);
        List<String> names = columns.stream().map(Column::name).toList();
        for (ColumnDescriptor column : schema.getColumns()) {
            chunks[names.indexOf(String.join(".", column.getPath()))] =
                    new ParquetChunk(column, pages.getPageReader(column));
        }
    }

    @Override
    public void read(VectorExpression.Input input, int[] rows, int count, Vector into) {
        ParquetChunk chunk = chunks[input.index()];
        if (chunk == null) {
            InternalRow folders = split.partitionValues();
            int folder = columns.get(input.index()).folder();
            into.hasNull = folders.isNullAt(folder);
            Arrays.fill(
                    into.codes,
                    0,
                    count,
                    into.hasNull ? Vector.NULL : input.codec().code(folders, folder, into.dictionary));
            return;
        }
        try {
            chunk.read(rows, count, into);
        } catch (IndexOutOfBoundsException e) {
            throw unreadable(e);
        }
    }

    @Override
    public void readWide(VectorExpression.Input input, int[] rows, int count, Vector into) {
        BigInteger value = input.codec()
                .unscaled(split.partitionValues(), columns.get(input.index()).folder());
        into.reserveHighs(count);
        into.hasNull = false;
        for (int index = 0; index < count; index++) {
            into.setWide(index, value);
        }
    }

    private DataException unreadable(Exception cause) {
        return new DataException("cannot read '" + split.toPath() + "' as Parquet: " + cause.getMessage(), cause);
    }
}
