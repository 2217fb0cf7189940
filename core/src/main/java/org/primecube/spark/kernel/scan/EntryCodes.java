package org.primecube.spark.kernel.scan;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.vector.Dictionary;
import org.primecube.spark.kernel.vector.Vector;

/** The codes of the entries of the dictionary that a reader's vector is encoded with, so that each entry is decoded once. */
final class EntryCodes {
    private static final @Nullable Field WRAPPER =
            field("org.apache.spark.sql.execution.vectorized.WritableColumnVector");
    private static final @Nullable Field PARQUET =
            field("org.apache.spark.sql.execution.datasources.parquet.ParquetDictionary");

    private @Nullable Object identity;
    private @Nullable Dictionary texts;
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
    static Object identity(WritableColumnVector column) {
        try {
            return WRAPPER == null || PARQUET == null ? new Object() : PARQUET.get(WRAPPER.get(column));
        } catch (IllegalAccessException | IllegalArgumentException e) {
            return new Object();
        }
    }

    /**
     * Gives the codes of some entries.
     *
     * @param source stands for the reader's dictionary
     * @param target the dictionary in which texts get their codes
     * @param decode gives the code for an index of {@code entries}
     */
    void read(Object source, Dictionary target, int[] entries, int count, long[] into, IntToLongFunction decode) {
        if (!source.equals(identity) || !target.equals(texts)) {
            identity = source;
            texts = target;
            Arrays.fill(codes, Vector.NULL);
        }
        long[] known = codes;
        for (int index = 0; index < count; index++) {
            int entry = entries[index];
            if (entry >= known.length || known[entry] == Vector.NULL) {
                known = Vector.grown(known, entry + 1, Vector.NULL);
                known[entry] = decode.applyAsLong(index);
            }
            into[index] = known[entry];
        }
        codes = known;
    }
}
