package org.primecube.spark.check;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.plan.ir.Term;
import org.primecube.spark.dimension.BroadcastDimension;
import org.primecube.spark.dimension.ShuffledDimension;
import org.primecube.spark.dimension.TableDimension;
import org.primecube.spark.frame.Facts;
import org.primecube.spark.frame.Frame;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.probe.Observation;
import org.primecube.spark.kernel.probe.Probe;
import org.primecube.spark.source.SourceCache;

/**
 * Watches for orphans: facts whose key is not in their dimension's table. A dice on the table's members drops them, so a run says how many
 * there are.
 */
public record OrphanWatch(SourceCache cache, CubeSchema cube, TableDimension members) implements Watch {
    public Dimension dimension() {
        return members.key.dimension();
    }

    /** Whether the table is too large to broadcast, so that orphans show only once the facts are grouped and joined to it. */
    public boolean needsJoin() {
        return members instanceof ShuffledDimension;
    }

    @Override
    public Probe probe(Facts facts, Map<Term, VectorExpression> dices, Observation observation) {
        return ((BroadcastDimension) members)
                .orphanProbe(
                        facts,
                        dices.entrySet().stream()
                                .filter(dice -> isReadBy(dice.getKey()))
                                .map(Map.Entry::getValue)
                                .toList(),
                        observation);
    }

    public boolean isReadBy(Term term) {
        return term.grain().levels().stream()
                .anyMatch(level -> level.dimension().equals(dimension()));
    }

    @Override
    public Column filter(Frame rows, Observation observation) {
        return filter(rows, lit(1L), observation);
    }

    /** A filter that counts orphans among grouped rows, each of which stands for so many {@code facts}. */
    public Column filter(Frame rows, Column facts, Observation observation) {
        UDF2<@Nullable Object, Long, Boolean> count = (key, many) -> {
            if (observation.count() == 0) {
                observation.note(key);
            }
            observation.count(many);
            return true;
        };
        Column key = members.key.match(rows.key(dimension().bottom()));
        return when(
                        members.isOrphan(rows),
                        udf(count, DataTypes.BooleanType).asNondeterministic().apply(key, facts))
                .otherwise(true);
    }

    @Override
    public boolean report(List<Observation> observations, Extent extent) {
        Observation most = observations.stream()
                .max(Comparator.comparingLong(Observation::count))
                .filter(observation -> observation.count() > 0)
                .orElse(null);
        if (most != null && !new KeyMatch(cache, cube, members).hasWarned()) {
            cache.warn(MatchWarnings.orphans(
                    cube,
                    dimension(),
                    (extent.everyFact() && !most.isPartial() ? "" : "at least ") + most.count(),
                    members.key.print(most.example())));
        }
        return most != null;
    }
}
