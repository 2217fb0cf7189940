package org.primecube.algebra.function;

import java.math.BigDecimal;

record Median() implements AggregateDefinition {
    @Override
    public String name() {
        return "median";
    }

    @Override
    public String description() {
        return "The percentile at 0.5";
    }

    @Override
    public <T> T expand(Builder<T> builder, BigDecimal fraction) {
        return builder.aggregate(new Percentile(), new BigDecimal("0.5"));
    }

    @Override
    public boolean combinesRows() {
        return false;
    }
}
