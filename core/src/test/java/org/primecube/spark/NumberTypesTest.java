package org.primecube.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.TestSpark;
import org.primecube.conformance.Answers;
import org.primecube.conformance.Setup;
import org.primecube.engine.Engine;
import org.primecube.engine.Result;
import org.primecube.script.Parser;

/** Aggregates of operators over pairs of number types give the reference engine's values. {@code -Dmeasures=N} draws more of them. */
class NumberTypesTest {
    private static final Map<String, String> TYPES = Map.of(
            "b", "tinyint",
            "i", "int",
            "l", "bigint",
            "m", "decimal(9,2)",
            "n", "decimal(18,4)",
            "w", "decimal(24,2)",
            "d", "double",
            "f", "boolean");
    private static final List<String> FORMS = List.of(
            "%s + %s",
            "%s - %s",
            "%s * %s",
            "%s / %s",
            "%s / (%s + 1)",
            "%s / (%s * l)",
            "%s / if(i > 2, %s, 1)",
            "%s / coalesce(%s + 1, 4)",
            "%s < %s + 1",
            "abs(%s - %s)",
            "if(f, %s, %s)",
            "coalesce(%s, %s)");
    private static final List<String> AGGREGATES =
            List.of("sum", "sum", "avg", "min", "max", "count", "count_distinct", "median");

    @Test
    void bothKindsOfScanEqualTheReference(@TempDir Path folder) throws IOException {
        List<String> columns = TYPES.keySet().stream().sorted().toList();
        TestSpark.session()
                .sql("select * from values ('x', 1, 3), ('x', 0, 1), ('x', 4, null), ('y', -1, 7), ('y', 3, 3),"
                        + " ('z', null, 0) as t(shop, one, other)")
                .selectExpr(IntStream.rangeClosed(0, columns.size())
                        .mapToObj(index -> index == columns.size()
                                ? "shop"
                                : "cast(" + (index % 2 == 0 ? "one" : "other") + " as " + TYPES.get(columns.get(index))
                                        + ") as " + columns.get(index))
                        .toArray(String[]::new))
                .coalesce(1)
                .write()
                .parquet(folder.resolve("facts").toString());
        List<String> drawn = new ArrayList<>();
        Random random = new Random(1);
        for (String form : FORMS) {
            for (String left : columns) {
                for (String right : columns) {
                    drawn.add(AGGREGATES.get(random.nextInt(AGGREGATES.size())) + "(" + form.formatted(left, right)
                            + ")");
                }
            }
        }
        Collections.shuffle(drawn, random);
        List<String> measures = new ArrayList<>(
                List.of("sum(i / (l + 1))", "avg(m / (l * l))", "sum(l / (n + m))", "sum(l / if(f, l + 1, 2))"));
        measures.addAll(drawn.subList(0, Math.min(drawn.size(), Integer.getInteger("measures", 6))));
        Path model = Files.writeString(
                folder.resolve("model.yaml"),
                IntStream.range(0, measures.size())
                        .mapToObj(index -> "      x" + index + ": " + measures.get(index) + "\n")
                        .collect(Collectors.joining(
                                "",
                                "cubes:\n  Sales:\n    source: facts\n    dimensions: {Shop: shop}\n    measures:\n",
                                "")));
        try (Engine reference = engine(Setup.REFERENCE, model);
                Engine kernel = engine(Setup.KERNEL, model);
                Engine plain = engine(Setup.PLAIN, model)) {
            // One measure that the kernel lacks would take a shared scan from it.
            for (int index = 0; index < measures.size(); index++) {
                List<List<String>> expected = rows(reference, index);
                for (Engine engine : List.of(kernel, plain)) {
                    Answers.assertSame(measures.get(index), rows(engine, index), expected, true, Answers.TOLERANCE);
                }
            }
        }
    }

    private static Engine engine(Setup setup, Path model) {
        return setup.engine(Setup.model(model), Map.of(), warning -> {});
    }

    private static List<List<String>> rows(Engine engine, int measure) {
        Result result = engine.prepare(Parser.script("script", "Sales | keep x" + measure))
                .get(0);
        return Answers.of(result);
    }
}
