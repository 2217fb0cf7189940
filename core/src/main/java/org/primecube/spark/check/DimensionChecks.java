package org.primecube.spark.check;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.primecube.algebra.ir.LevelPredicate;
import org.primecube.io.Lazy;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.plan.ir.Grain;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Plan;
import org.primecube.plan.ir.PlanNode;
import org.primecube.plan.ir.PlanOperator;
import org.primecube.plan.ir.Term;
import org.primecube.spark.dimension.DegenerateDimension;
import org.primecube.spark.dimension.TableDimension;
import org.primecube.spark.frame.Members;
import org.primecube.spark.frame.QueryContext;
import org.primecube.spark.source.Parallel;

/** Checks the dimensions that a script reads, before any of its results is computed. */
public record DimensionChecks(QueryContext query) {

    /** Loads, side by side, every dimension that the plans or the tests read, and fails where one is not sound. */
    public void load(List<Plan> plans, List<LevelPredicate> tests) {
        checkOnGroups(plans);
        load(Stream.concat(read(plans), levelsNeededBy(tests)));
        // Only the keys that a scan reads: an aggregate may stand in for the facts, or for some of them.
        List<Level> read = read(plans).toList();
        for (PlanNode step :
                plans.stream().flatMap(plan -> plan.scans().stream()).toList()) {
            Set<Dimension> keyed =
                    levelsRead(step).stream().map(Level::dimension).collect(Collectors.toSet());
            if (step.operator() instanceof PlanOperator.Scan scan
                    && !query.cache().isPart(scan.cube())) {
                warnOfUnmatchedKeys(
                        List.of(scan.cube()),
                        read.stream()
                                .filter(level -> keyed.contains(level.dimension()))
                                .toList());
            }
        }
    }

    /**
     * Leaves the hierarchies of fact columns to be checked on the scans' groups. Where a stored aggregate stands for facts, the store lists
     * their members, and those are checked whole.
     */
    private void checkOnGroups(List<Plan> plans) {
        Set<Dimension> stored = plans.stream()
                .flatMap(plan -> plan.steps().stream())
                .flatMap(step -> step.operator() instanceof PlanOperator.Stored read
                        ? read.demand().cube().dimensions().stream()
                        : Stream.empty())
                .collect(Collectors.toSet());
        read(plans)
                .map(Level::dimension)
                .filter(dimension -> dimension.isDegenerate() && !stored.contains(dimension))
                .forEach(dimension -> ((DegenerateDimension) query.members(dimension)).checkOnGroups());
    }

    /** The levels whose members these tests need, where All stands for a dimension's table as a whole. */
    public static Stream<Level> levelsNeededBy(List<LevelPredicate> tests) {
        return tests.stream()
                .filter(LevelPredicate::needsMembers)
                .flatMap(
                        test -> Stream.of(test.level(), test.level().dimension().all()));
    }

    /** The levels that a step groups by, or reads from the facts. */
    static Set<Level> levelsRead(PlanNode step) {
        return Stream.concat(
                        step.operator() instanceof PlanOperator.SourceRows ? Stream.empty() : Stream.of(step.grain()),
                        readFromFacts(step.operator()).map(Term::grain))
                .flatMap(grain -> grain.levels().stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** Whether a dimension has a table, and one of these levels needs it. */
    public static boolean readsTable(List<Level> levels, Dimension dimension) {
        return dimension.hasTable()
                && levels.stream()
                        .anyMatch(level -> level.dimension().equals(dimension) && !TableDimension.needsNoTable(level));
    }

    /** The dimensions whose tables are read for these plans and tests. */
    Set<Dimension> tablesRead(List<Plan> plans, List<LevelPredicate> tests) {
        List<Level> levels =
                Stream.concat(read(plans), levelsNeededBy(tests)).distinct().toList();
        return levels.stream()
                .map(Level::dimension)
                .filter(dimension -> readsTable(levels, dimension))
                .collect(Collectors.toSet());
    }

    /** Loads and checks only the dimensions that have a table. Checking a dimension of fact columns would read the facts. */
    public void loadTables(List<Plan> plans) {
        load(read(plans).filter(level -> level.dimension().hasTable()));
    }

    public void check(Dimension dimension) {
        load(dimension.levels().stream());
    }

    /**
     * The levels that these plans really read. It goes by the steps, since the planner also makes terms that no step computes, such as each
     * row's first cell. A step can compute only what its own levels determine.
     */
    private Stream<Level> read(List<Plan> plans) {
        Set<Level> own = new LinkedHashSet<>();
        for (Plan plan : plans) {
            own.addAll(plan.levels());
            for (PlanNode step : plan.steps()) {
                own.addAll(step.grain().levels());
                readFromFacts(step.operator())
                        .forEach(term -> own.addAll(term.grain().levels()));
                if (step.operator() instanceof PlanOperator.Stored stored) {
                    // The build has checked the tables that the measures read, but a new file may give a fact column
                    // two parents.
                    stored.demand().aggregations().stream()
                            .flatMap(aggregation -> aggregation.argument().grain().levels().stream())
                            .filter(level -> level.dimension().isDegenerate())
                            .forEach(own::add);
                }
            }
        }
        Grain finest = Grain.of(own);
        return Stream.concat(
                own.stream(),
                query.terms().all().stream()
                        .filter(term -> finest.determines(term.grain()))
                        .flatMap(term -> term.node() instanceof Node.Selector selector
                                ? Stream.of(selector.level().dimension().all())
                                : term.grain().levels().stream()));
    }

    private static Stream<Term> readFromFacts(PlanOperator operator) {
        if (operator instanceof PlanOperator.Scan scan) {
            return Stream.of(
                            scan.tests().stream(),
                            scan.keys().stream(),
                            scan.calls().stream().map(PlanOperator.AggregateCall::input))
                    .flatMap(terms -> terms);
        }
        return operator instanceof PlanOperator.SourceRows rows ? rows.tests().stream() : Stream.empty();
    }

    private void load(Stream<Level> levels) {
        Map<Dimension, Set<Level>> read =
                levels.collect(Collectors.groupingBy(Level::dimension, LinkedHashMap::new, Collectors.toSet()));
        Parallel.run(read.entrySet().stream()
                .<Runnable>map(entry -> () -> query.members(entry.getKey()).prepare(entry.getValue()))
                .toList());
    }

    /** Warns where no fact of one of these cubes finds its member in a dimension whose table is read for these levels. */
    public void warnOfUnmatchedKeys(List<CubeSchema> cubes, List<Level> levels) {
        Set<Dimension> dimensions = levels.stream()
                .filter(level -> !level.isAll() && !TableDimension.needsNoTable(level))
                .map(Level::dimension)
                .collect(Collectors.toSet());
        for (CubeSchema cube : cubes) {
            for (Dimension dimension : cube.dimensions()) {
                if (dimensions.contains(dimension)) {
                    warnIfNoKeyMatches(cube, dimension);
                }
            }
        }
    }

    /** Warns if no fact of a cube finds its member in this one dimension, and returns whether it has warned. */
    public boolean warnIfNoKeyMatches(CubeSchema cube, Dimension dimension) {
        return query.members(dimension) instanceof TableDimension members
                && new KeyMatch(query.cache(), cube, members).check();
    }

    /** A message for each value of a test that no member has. */
    public List<String> unknownMembers(LevelPredicate test) {
        if (test.values().isEmpty() || !(test.needsMembers() || test.namesFactValues())) {
            return List.of();
        }
        Members members = query.members(test.level().dimension());
        return MatchWarnings.unknownMembers(
                test, members.unknown(test), "", new Lazy<>(() -> members.examples(test.level())));
    }

    /** Warns where a result may show several null members and not the parents that tell them apart. */
    public void warnOfNullMembers(List<Level> shown) {
        for (Level level : shown) {
            if (!shown.containsAll(level.parents())
                    && query.members(level.dimension()).nullMembers(level) > 1) {
                warnOfNullMembers(level, shown);
            }
        }
    }

    /** As above, for a level that is known to have several null members. */
    public void warnOfNullMembers(Level level, List<Level> shown) {
        level.parents().stream()
                .filter(parent -> !shown.contains(parent))
                .findFirst()
                .ifPresent(hidden -> query.cache()
                        .warn(level
                                + " has a null member inside each of several parents, and their rows look alike. Show "
                                + hidden + " too, to tell them apart."));
    }
}
