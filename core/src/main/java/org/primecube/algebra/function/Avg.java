package org.primecube.algebra.function;

import java.math.BigDecimal;

record Avg() implements AggregateDefinition {
    @Override
    public String name() {
        return "avg";
    }

    @Override
    public String description() {
        return "The mean";
    }

    @Override
    public <T> T expand(Builder<T> builder, BigDecimal fraction) {
        return builder.divide(builder.aggregate(Functions.SUM, fraction), builder.aggregate(Functions.COUNT, fraction));
    }

    @Override
    public boolean combinesRows() {
        return true;
    }
}
