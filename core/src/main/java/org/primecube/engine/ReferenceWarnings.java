package org.primecube.engine;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.primecube.algebra.ir.LevelPredicate;
import org.primecube.algebra.ir.Literals;
import org.primecube.algebra.ir.Output;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.reference.data.Census;
import org.primecube.spark.check.DimensionChecks;
import org.primecube.spark.check.MatchWarnings;

/** The warnings that the Spark engine's scans give, from the facts that the reference engine holds. */
record ReferenceWarnings(DimensionChecks checks, Consumer<String> warn) {
    void ofOrphans(Output output, Census census, List<LevelPredicate> tests) {
        List<Level> read = Stream.concat(output.levels().stream(), DimensionChecks.levelsNeededBy(tests))
                .toList();
        for (CubeSchema cube : output.cells().cubes()) {
            for (Dimension dimension : cube.dimensions()) {
                List<Object> keys =
                        DimensionChecks.readsTable(read, dimension) ? census.orphanKeys(cube, dimension) : List.of();
                if (!keys.isEmpty() && !checks.warnIfNoKeyMatches(cube, dimension)) {
                    warn.accept(MatchWarnings.orphans(
                            cube, dimension, Integer.toString(keys.size()), Literals.print(keys.get(0))));
                }
            }
        }
    }

    /** A value is unknown where no result that has the level has it. */
    void ofUnknownMembers(List<Census> results, LevelPredicate test) {
        List<Census> having =
                results.stream().filter(census -> census.has(test.level())).toList();
        if (test.namesFactValues() && !having.isEmpty()) {
            MatchWarnings.unknownMembers(
                            test,
                            value -> having.stream().noneMatch(census -> census.hasMember(test.level(), value)),
                            "",
                            () -> having.stream()
                                    .flatMap(census -> census.members(test.level()).stream())
                                    .distinct()
                                    .sorted()
                                    .toList())
                    .forEach(warn);
        }
    }
}
