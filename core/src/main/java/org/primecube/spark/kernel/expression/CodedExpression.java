package org.primecube.spark.kernel.expression;

import java.io.Serializable;
import org.primecube.spark.kernel.vector.LongCodec;

/** An expression, and how its codes stand for values: one column of a key, or an aggregate's argument. */
public record CodedExpression(VectorExpression expression, LongCodec codec) implements Serializable {
    public static CodedExpression of(VectorExpression.Input input) {
        return new CodedExpression(input, input.codec());
    }
}
