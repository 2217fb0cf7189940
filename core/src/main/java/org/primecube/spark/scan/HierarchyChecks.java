package org.primecube.spark.scan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.primecube.model.Level;
import org.primecube.plan.ir.Plan;
import org.primecube.plan.ir.PlanNode;
import org.primecube.plan.ir.PlanOperator;
import org.primecube.spark.check.DimensionChecks;
import org.primecube.spark.dimension.DegenerateDimension;
import org.primecube.spark.frame.Frame;
import org.primecube.spark.frame.QueryContext;
import org.primecube.spark.kernel.aggregate.Dependency;
import org.primecube.spark.source.Parallel;

/**
 * Checks hierarchies of fact columns on the groups that a result's scans form anyway. A member's key holds its parents, so a member with two
 * parents shows as two groups.
 */
public final class HierarchyChecks {
    private final QueryContext query;
    private final Scans scans;
    private final Function<PlanNode, Frame> frames;
    private final Map<List<Object>, Long> nullMembers = new ConcurrentHashMap<>();
    private final Set<PlanNode> tested = new HashSet<>();

    /** @param frames gives a scan's table, which must be one that can be read again without the facts */
    public HierarchyChecks(QueryContext query, Scans scans, Function<PlanNode, Frame> frames) {
        this.query = query;
        this.scans = scans;
        this.frames = frames;
    }

    /** The levels whose parents a step's groups are checked for, coarse first. */
    public List<Level> levels(PlanNode step) {
        List<Level> levels = new ArrayList<>();
        for (Level own :
                step.operator() instanceof PlanOperator.Scan ? step.grain().levels() : List.<Level>of()) {
            if (query.members(own.dimension()) instanceof DegenerateDimension members && members.isCheckedOnGroups()) {
                own.andAbove().stream()
                        .filter(level -> !level.parents().isEmpty())
                        .forEach(level -> levels.add(0, level));
            }
        }
        return levels.stream().distinct().toList();
    }

    /** Fails where a member has two parents, and warns of null members that look alike. */
    public void check(Plan plan) {
        Map<Level, List<PlanNode>> readers = new LinkedHashMap<>();
        for (PlanNode scan : plan.scans()) {
            levels(scan)
                    .forEach(level -> readers.computeIfAbsent(level, absent -> new ArrayList<>())
                            .add(scan));
        }
        readers.forEach((level, own) -> {
            boolean oneCube = own.stream()
                            .map(scan -> ((PlanOperator.Scan) scan.operator()).cube())
                            .distinct()
                            .count()
                    == 1;
            long most = 0;
            for (List<PlanNode> together : oneCube ? own.stream().map(List::of).toList() : List.of(own)) {
                most = Math.max(
                        most,
                        nullMembers.computeIfAbsent(List.of(level, together), absent -> checkInSpark(level, together)));
            }
            if (most > 1 && plan.levels().contains(level)) {
                new DimensionChecks(query).warnOfNullMembers(level, plan.levels());
            }
        });
    }

    /** Has the kernel test some scans' groups while {@code meanwhile} runs. Spark checks any level that is not found sound, and words the fault. */
    public void testInKernel(List<PlanNode> tables, Runnable meanwhile) {
        List<Runnable> tasks = new ArrayList<>();
        for (PlanNode scan : tables) {
            List<Level> levels = levels(scan);
            if (!levels.isEmpty() && tested.add(scan)) {
                scans.soundness(scan, levels).ifPresent(test -> tasks.add(() -> note(scan, levels, test.get())));
            }
        }
        Parallel.beside(tasks, meanwhile);
    }

    private void note(PlanNode scan, List<Level> levels, List<Dependency.Outcome> outcomes) {
        for (int place = 0; place < levels.size(); place++) {
            if (outcomes.get(place).holds()) {
                nullMembers.put(
                        List.of(levels.get(place), List.of(scan)),
                        outcomes.get(place).exempt());
            }
        }
    }

    private long checkInSpark(Level level, List<PlanNode> together) {
        return ((DegenerateDimension) query.members(level.dimension()))
                .checkGroups(level, together.stream().map(frames).toList());
    }
}
