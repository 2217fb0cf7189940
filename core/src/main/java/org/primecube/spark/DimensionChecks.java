package org.primecube.spark;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.primecube.algebra.LevelTest;
import org.primecube.algebra.Literals;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.plan.Node;
import org.primecube.plan.Plan;
import org.primecube.plan.Recipe;
import org.primecube.script.Nearest;

/** What is checked on the dimensions before any result of a script is computed. */
public record DimensionChecks(Star star) {
    private static final int MOST_REPORTED = 10;

    /** Loads, side by side, every dimension that the plans or the tests read, and fails where one is not sound. */
    public void load(List<Plan> plans, List<LevelTest> tests) {
        List<Level> levels = new ArrayList<>();
        for (Plan plan : plans) {
            levels.addAll(plan.levels());
            plan.steps().forEach(step -> levels.addAll(step.grain().levels()));
        }
        star.terms()
                .all()
                .forEach(term -> levels.addAll(
                        term.node() instanceof Node.Selector selector
                                ? List.of(selector.level().dimension().all())
                                : term.grain().levels()));
        tests.stream()
                .filter(LevelTest::needsMembers)
                .forEach(test -> levels.addAll(
                        List.of(test.level(), test.level().dimension().all())));
        Map<Dimension, Set<Level>> read = levels.stream()
                .collect(Collectors.groupingBy(Level::dimension, LinkedHashMap::new, Collectors.toSet()));
        Together.run(read.entrySet().stream()
                .<Runnable>map(entry -> () -> star.members(entry.getKey()).prepare(entry.getValue()))
                .toList());
        warnOfUnmatchedKeys(
                plans.stream()
                        .flatMap(plan -> plan.scans().stream())
                        .map(scan -> ((Recipe.Scan) scan.recipe()).cube())
                        .distinct()
                        .toList(),
                levels);
    }

    /** Warns where no fact of one of these cubes finds its member in a dimension whose table is read for these levels. */
    public void warnOfUnmatchedKeys(List<CubeSchema> cubes, List<Level> levels) {
        Set<Dimension> dimensions = levels.stream()
                .filter(level -> !level.isAll() && !TableMembers.needsNoTable(level))
                .map(Level::dimension)
                .collect(Collectors.toSet());
        for (CubeSchema cube : cubes) {
            for (Dimension dimension : cube.dimensions()) {
                if (dimensions.contains(dimension) && star.members(dimension) instanceof TableMembers members) {
                    new KeyMatch(star.warehouse(), cube, members).check();
                }
            }
        }
    }

    /** A message for each value of a test that no member has. */
    public List<String> unknownMembers(LevelTest test) {
        if (!test.needsMembers() || test.values().isEmpty()) {
            return List.of();
        }
        Members members = star.members(test.level().dimension());
        return members.unknown(test).stream()
                .limit(MOST_REPORTED)
                .map(place -> test.positions()
                        .get(place)
                        .describe(test.level() + " has no member "
                                + Literals.print(test.values().get(place)) + "."
                                + Nearest.suggest(test.values().get(place).toString(), members.examples(test.level()))))
                .toList();
    }

    /** Warns where a result may show several null members and not the parents that tell them apart. */
    public void warnOfNullMembers(List<Level> shown) {
        for (Level level : shown) {
            List<Level> hidden = level.parents().stream()
                    .filter(parent -> !shown.contains(parent))
                    .toList();
            if (!hidden.isEmpty() && star.members(level.dimension()).nullMembers(level) > 1) {
                star.warehouse()
                        .warn(level
                                + " has a null member inside each of several parents, and their rows look alike. Show "
                                + hidden.get(0) + " too, to tell them apart.");
            }
        }
    }
}
