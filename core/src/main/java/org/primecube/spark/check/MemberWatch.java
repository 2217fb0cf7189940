package org.primecube.spark.check;

import static org.apache.spark.sql.functions.udf;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.LevelPredicate;
import org.primecube.model.CubeSchema;
import org.primecube.model.Level;
import org.primecube.plan.ir.Term;
import org.primecube.spark.dimension.ValuePredicate;
import org.primecube.spark.frame.Facts;
import org.primecube.spark.frame.Frame;
import org.primecube.spark.frame.QueryContext;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.probe.Observation;
import org.primecube.spark.kernel.probe.Probe;
import org.primecube.spark.kernel.probe.ValueProbe;
import org.primecube.spark.source.LevelRows;

/**
 * Watches for values that a script names on a level of fact columns, and that no fact has. No table lists such members, so only a scan can
 * tell.
 */
record MemberWatch(QueryContext query, Level level, List<LevelPredicate> tests) implements Watch {
    /** So many facts are looked at for a suggestion, where the dice let the scan skip the other values. */
    private static final int SAMPLED_FACTS = 10_000;

    private record Search(ValuePredicate named, int sought, Observation observation) implements ValueProbe.Search {
        @Override
        public void accept(@Nullable Object value) {
            if (value != null && named.names(value)) {
                observation.find(named.canonical(value));
            }
            observation.note(value);
        }

        @Override
        public boolean isOver() {
            return observation.foundCount() == sought;
        }

        @Override
        public boolean wantsExamples() {
            return observation.wantsExamples();
        }
    }

    /** A script has one watch for each level. Its tests may hold 100,000 values, which are too many to hash at each look-up. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MemberWatch watch && watch.level.equals(level);
    }

    @Override
    public int hashCode() {
        return level.hashCode();
    }

    private DataType type() {
        return query.cache().valueType(level, query.users(level.dimension()));
    }

    private List<Object> values() {
        return tests.stream().flatMap(test -> test.values().stream()).toList();
    }

    private ValuePredicate named() {
        return new ValuePredicate(new LevelPredicate(level, LevelPredicate.Comparison.IN, values(), List.of()), type());
    }

    private Search search(Observation observation) {
        ValuePredicate named = named();
        return new Search(
                named, (int) values().stream().map(named::canonical).distinct().count(), observation);
    }

    @Override
    public Probe probe(Facts facts, Map<Term, VectorExpression> dices, Observation observation) {
        CodedExpression column = CodedExpression.of(facts.input(facts.cube().column(level), type()));
        Search search = search(observation);
        return new ValueProbe(column, search.named().on(column), search);
    }

    @Override
    public Column filter(Frame rows, Observation observation) {
        Search search = search(observation);
        UDF1<@Nullable Object, Boolean> look = value -> {
            if (!search.isOver()) {
                search.accept(value);
            }
            return true;
        };
        return udf(look, DataTypes.BooleanType).asNondeterministic().apply(rows.value(level));
    }

    @Override
    public boolean report(List<Observation> observations, Extent extent) {
        if (!extent.everyScan() || observations.stream().anyMatch(Observation::isPartial)) {
            return false;
        }
        ValuePredicate named = named();
        Set<Object> found = new HashSet<>();
        List<Object> seen = new ArrayList<>();
        observations.forEach(observation -> {
            found.addAll(observation.found());
            seen.addAll(observation.values());
        });
        if (values().stream().map(named::canonical).allMatch(found::contains)) {
            return true;
        }
        if (!extent.everyFact() && extent.mayRunJobs()) {
            query.users(level.dimension()).forEach(cube -> seen.addAll(sample(cube)));
        }
        seen.forEach(value -> found.add(named.canonical(value)));
        List<String> known =
                seen.stream().map(String::valueOf).distinct().sorted().toList();
        tests.stream()
                .flatMap(test -> MatchWarnings.unknownMembers(
                        test,
                        value -> !found.contains(named.canonical(value)),
                        extent.everyFact() ? "" : " in the facts that the script reads",
                        () -> known)
                        .stream())
                .limit(MatchWarnings.MOST_REPORTED)
                .forEach(query.cache()::warn);
        return true;
    }

    /**
     * Values from the first facts, to suggest from. Where stored aggregates stand for all the facts there are none, so that the fact files
     * stay closed.
     */
    private List<Object> sample(CubeSchema cube) {
        LevelRows rows = query.cache().levelRows(level.dimension(), cube);
        List<Object> values = new ArrayList<>();
        if (type().equals(DataTypes.StringType) && rows.value(level).dataType().equals(type())) {
            values.addAll(rows.table().notes().samples(rows.value(level).name()));
        }
        rows.table().rows().select(rows.value(level, type())).takeAsList(SAMPLED_FACTS).stream()
                .filter(row -> !row.isNullAt(0))
                .forEach(row -> values.add(row.get(0)));
        return values;
    }
}
