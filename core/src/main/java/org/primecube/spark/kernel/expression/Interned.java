package org.primecube.spark.kernel.expression;

import java.math.BigInteger;
import org.apache.spark.unsafe.types.UTF8String;
import org.primecube.spark.kernel.vector.Vector;

/** Exact numbers as the dictionary codes of a wide decimal, which a key needs. */
public record Interned(VectorExpression number) implements VectorExpression {
    @Override
    public void evaluate(Batch batch, Vector into) {
        Vector values;
        try {
            values = batch.evaluate(number);
        } catch (Arithmetic.Overflow e) {
            values = null;
        }
        into.hasNull = false;
        for (int row = 0; row < batch.size; row++) {
            BigInteger value = values == null ? number.exact(batch, row) : values.number(row);
            into.codes[row] =
                    value == null ? Vector.NULL : into.dictionary.code(UTF8String.fromBytes(value.toByteArray()));
            into.hasNull |= value == null;
        }
    }
}
