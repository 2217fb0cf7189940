package org.primecube.io;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.PrunedScan;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Surveyed CSV files as a table. The code that found the types reads the values, so the two cannot disagree. */
final class CsvRelation extends BaseRelation implements PrunedScan {
    private final SparkSession spark;
    private final JavaRDD<CsvPiece> pieces;
    private final CsvLayout layout;
    private final StructType schema;
    private final long bytes;
    private final Broadcast<SerializableConfiguration> configuration;

    CsvRelation(
            SparkSession spark,
            JavaRDD<CsvPiece> pieces,
            CsvLayout layout,
            StructType schema,
            long bytes,
            Broadcast<SerializableConfiguration> configuration) {
        this.spark = spark;
        this.pieces = pieces;
        this.layout = layout;
        this.schema = schema;
        this.bytes = bytes;
        this.configuration = configuration;
    }

    @Override
    public SQLContext sqlContext() {
        return spark.sqlContext();
    }

    @Override
    public StructType schema() {
        return schema;
    }

    @Override
    public long sizeInBytes() {
        return bytes;
    }

    @Override
    public boolean needConversion() {
        return false;
    }

    @Override
    @SuppressWarnings("unchecked") // With no conversion, Spark's contract is internal rows under this signature.
    public RDD<Row> buildScan(String[] columns) {
        int[] places = Arrays.stream(columns).mapToInt(schema::fieldIndex).toArray();
        List<DataType> types = Arrays.stream(columns)
                .map(name -> schema.apply(name).dataType())
                .toList();
        CsvLayout sharedLayout = layout;
        Broadcast<SerializableConfiguration> shared = configuration;
        RDD<?> rows = pieces.flatMap(piece ->
                        new Rows(sharedLayout.open(piece, shared.value().value()), sharedLayout, places, types))
                .rdd();
        return (RDD<Row>) rows;
    }

    @Override
    public String toString() {
        return "csv";
    }

    private static final class Rows implements Iterator<InternalRow> {
        private final CsvRecords records;
        private final CsvLayout layout;
        private final int[] places;
        private final List<DataType> types;
        private final List<Function<String, @Nullable Object>> readers;
        private @Nullable List<String> ahead;

        Rows(CsvRecords records, CsvLayout layout, int[] places, List<DataType> types) {
            this.records = records;
            this.layout = layout;
            this.places = places;
            this.types = types;
            this.readers = types.stream().map(TextValues::reader).toList();
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> records.close());
            advance();
        }

        @Override
        public boolean hasNext() {
            return ahead != null;
        }

        @Override
        public InternalRow next() {
            if (ahead == null) {
                throw new NoSuchElementException();
            }
            Object[] values = new Object[places.length];
            for (int index = 0; index < places.length; index++) {
                String text = ahead.get(places[index]);
                if (!text.isEmpty()) {
                    Object value = readers.get(index).apply(text);
                    if (value == null) {
                        throw layout.misfit(records, places[index], text, types.get(index));
                    }
                    values[index] = value;
                }
            }
            advance();
            return new GenericInternalRow(values);
        }

        private void advance() {
            ahead = layout.next(records);
            if (ahead == null) {
                // A task may go on to thousands of other files.
                records.close();
            }
        }
    }
}
