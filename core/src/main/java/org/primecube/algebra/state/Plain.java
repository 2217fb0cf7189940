package org.primecube.algebra.state;

import org.primecube.algebra.Aggregate.Function;
import org.primecube.algebra.type.Numbers;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A sum, count, min or max inside a larger state. */
public final class Plain implements Summary {
    private final Function function;
    private @Nullable Object value;

    public Plain(Function function) {
        this.function = function;
    }

    @Override
    public void add(Object more) {
        combine(function == Function.COUNT ? BigDecimal.ONE : more);
    }

    private void combine(Object more) {
        if (value == null) {
            value = more;
        } else if (function.isExtreme()) {
            value = Numbers.compare(more, value) < 0 == (function == Function.MIN) ? more : value;
        } else {
            value = more instanceof Double number
                    ? (Object) (number + (Double) value)
                    : Numbers.decimal(more).add(Numbers.decimal(value));
        }
    }

    @Override
    public void merge(DataInput state) throws IOException {
        if (state.readBoolean()) {
            combine(StateFormat.read(state));
        }
    }

    @Override
    public void write(DataOutput state) throws IOException {
        state.writeBoolean(value != null);
        if (value != null) {
            StateFormat.write(state, value);
        }
    }

    @Override
    public @Nullable Object finish() {
        return value == null && function == Function.COUNT ? BigDecimal.ZERO : value;
    }
}
