package org.primecube.spark.kernel.parquet;

import java.lang.reflect.Field;
import java.util.Arrays;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.vector.Vector;

/** The codes of the entries of the dictionary that Parquet has encoded a column chunk with, so that each entry is decoded once. */
public final class PageDictionary {
    private static final @Nullable Field WRAPPER =
            field("org.apache.spark.sql.execution.vectorized.WritableColumnVector");
    private static final @Nullable Field PARQUET =
            field("org.apache.spark.sql.execution.datasources.parquet.ParquetDictionary");

    private @Nullable Object identity;
    private long[] codes = {};

    private static @Nullable Field field(String owner) {
        try {
            Field field = Class.forName(owner).getDeclaredField("dictionary");
            field.setAccessible(true);
            return field;
        } catch (ReflectiveOperationException | RuntimeException e) {
            return null;
        }
    }

    /**
     * An object that changes when the column's dictionary does, since Spark does not say when that is. Where Spark's private fields do not
     * tell, the dictionary counts as new in every batch.
     */
    private static Object identity(WritableColumnVector column) {
        try {
            return WRAPPER == null || PARQUET == null ? new Object() : PARQUET.get(WRAPPER.get(column));
        } catch (IllegalAccessException | IllegalArgumentException e) {
            return new Object();
        }
    }

    /** Reads rows of a column that has a dictionary and no null. */
    public void read(
            WritableColumnVector column,
            int[] rows,
            int count,
            long[] into,
            java.util.function.IntToLongFunction decode) {
        Object current = identity(column);
        if (!current.equals(identity)) {
            identity = current;
            Arrays.fill(codes, Vector.NULL);
        }
        WritableColumnVector entries = column.getDictionaryIds();
        long[] known = codes;
        for (int index = 0; index < count; index++) {
            int entry = entries.getDictId(rows[index]);
            if (entry >= known.length || known[entry] == Vector.NULL) {
                known = Vector.grown(known, entry + 1, Vector.NULL);
                known[entry] = decode.applyAsLong(rows[index]);
            }
            into[index] = known[entry];
        }
        codes = known;
    }
}
