package org.primecube.algebra.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.type.Numbers;

/** A sum, count, min or max inside a larger state. */
public final class PlainState implements AggregateState {
    public enum Kind {
        SUM,
        COUNT,
        MIN,
        MAX
    }

    private final Kind kind;
    private @Nullable Object value;

    public PlainState(Kind kind) {
        this.kind = kind;
    }

    @Override
    public void add(Object more) {
        combine(kind == Kind.COUNT ? BigDecimal.ONE : more);
    }

    private void combine(Object more) {
        if (value == null) {
            value = more;
        } else if (kind == Kind.MIN || kind == Kind.MAX) {
            value = Numbers.compare(more, value) < 0 == (kind == Kind.MIN) ? more : value;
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
        return value == null && kind == Kind.COUNT ? BigDecimal.ZERO : value;
    }
}
