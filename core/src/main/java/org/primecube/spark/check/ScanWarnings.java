package org.primecube.spark.check;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.LevelTest;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.plan.ir.Plan;
import org.primecube.plan.ir.Recipe;
import org.primecube.plan.ir.Table;
import org.primecube.spark.dimension.FactMembers;
import org.primecube.spark.dimension.TableMembers;
import org.primecube.spark.frame.Star;
import org.primecube.spark.kernel.probe.Observation;
import org.primecube.spark.source.Warehouse;

/** The {@link Watch}es of one script: which scan serves which, and when what they saw is reported. They cost no pass of their own. */
public final class ScanWarnings {
    private record Served(Watch watch, Table scan) {}

    private final Warehouse warehouse;

    /** The steps that read facts or stored aggregates for each watch. */
    private final Map<Watch, List<Table>> scans = new LinkedHashMap<>();

    private final Map<Served, Observation> observations = new HashMap<>();
    private final Set<Table> ended = new HashSet<>();
    private final Set<Table> partlySeen = new HashSet<>();
    private final Set<Watch> settled = new HashSet<>();
    private volatile boolean callerRunsJobs;

    /** Finds what to watch for in a script with these plans and level tests. */
    public ScanWarnings(Star star, List<Plan> plans, List<LevelTest> tests) {
        this.warehouse = star.warehouse();
        DimensionChecks checks = new DimensionChecks(star);
        Set<Dimension> lookedUp = checks.tablesRead(plans, tests);
        Map<Level, List<LevelTest>> named = tests.stream()
                .filter(test -> test.namesFactValues()
                        && !((FactMembers) star.members(test.level().dimension())).isListed())
                .collect(Collectors.groupingBy(LevelTest::level, LinkedHashMap::new, Collectors.toList()));
        for (Table step :
                plans.stream().flatMap(plan -> plan.steps().stream()).distinct().toList()) {
            CubeSchema cube = cube(step.recipe());
            if (cube == null) {
                continue;
            }
            boolean stored = step.recipe() instanceof Recipe.Stored;
            Set<Level> levels = DimensionChecks.levelsRead(step);
            List<Watch> watches = new ArrayList<>();
            levels.stream()
                    .filter(level -> lookedUp.contains(level.dimension()) && (level.isBottom() || !stored))
                    .map(level -> (TableMembers) star.members(level.dimension()))
                    .distinct()
                    .forEach(members -> watches.add(new OrphanWatch(warehouse, warehouse.whole(cube), members)));
            named.forEach((level, own) -> {
                if (levels.stream().anyMatch(read -> read.rollsUpTo(level))) {
                    watches.add(new MemberWatch(star, level, own));
                }
            });
            watches.forEach(watch ->
                    scans.computeIfAbsent(watch, absent -> new ArrayList<>()).add(step));
            if (stored || warehouse.isPart(cube)) {
                partlySeen.add(step);
            }
        }
    }

    private static @Nullable CubeSchema cube(Recipe recipe) {
        if (recipe instanceof Recipe.Scan scan) {
            return scan.cube();
        } else if (recipe instanceof Recipe.SourceRows rows) {
            return rows.cube();
        }
        return recipe instanceof Recipe.Stored stored ? stored.demand().cube() : null;
    }

    /** The watches that one or more of these steps serve. */
    public List<Watch> watches(Collection<Table> steps) {
        return scans.entrySet().stream()
                .filter(entry -> steps.stream().anyMatch(entry.getValue()::contains))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Starts what one stage observes for a watch, on behalf of these steps. */
    public synchronized Observation observe(Watch watch, Collection<Table> steps) {
        Observation observation = Observation.start(warehouse.spark().sparkContext(), () -> {
            if (callerRunsJobs) {
                report(false);
            }
        });
        steps.forEach(step -> observations.put(new Served(watch, step), observation));
        return observation;
    }

    /** Notes that a dice may keep facts from what these steps observe for the watches. */
    public synchronized void seeInPart(Collection<Table> steps) {
        partlySeen.addAll(steps);
    }

    /** For a Dataset that is handed out: nothing tells when the caller has run it, so each scan's last task brings the warnings. */
    public void reportAsScansEnd() {
        callerRunsJobs = true;
    }

    /** Reports what the scans of a plan that has been run saw. A scan of no files has had no task. */
    public void reportAfter(Plan plan) {
        synchronized (this) {
            ended.addAll(plan.steps());
        }
        report(true);
    }

    /** Holds no lock while a watch reports, since that may run a job, whose tasks end on the scheduler's thread. */
    private void report(boolean mayRunJobs) {
        scans.forEach((watch, steps) -> {
            List<Observation> finished = new ArrayList<>();
            Watch.Extent extent;
            synchronized (this) {
                if (settled.contains(watch)) {
                    return;
                }
                for (Table step : steps) {
                    Observation observation = observations.get(new Served(watch, step));
                    if (observation != null && (observation.isComplete() || ended.contains(step))) {
                        finished.add(observation);
                    }
                }
                extent = new Watch.Extent(
                        finished.size() == steps.size(), steps.stream().noneMatch(partlySeen::contains), mayRunJobs);
            }
            if (watch.report(finished, extent)) {
                synchronized (this) {
                    settled.add(watch);
                }
            }
        });
    }
}
