package org.primecube.algebra;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.primecube.DefinitionException;
import org.primecube.conformance.Answers;
import org.primecube.conformance.Setup;
import org.primecube.engine.Engine;
import org.primecube.model.ModelReader;
import org.primecube.script.Parser;

/** The stated limits on programs and results: what is within them runs, and what is past them is refused with its size. */
@Tag("slow")
class LimitsTest {
    private static final String AMOUNT = "amount: sum(id)";

    /** A cube with a dimension for each of nine copies of the facts' number, and a day that is a thousand years on in every other fact. */
    private static List<List<String>> run(Setup setup, int facts, String measures, String script) {
        String model = "dimensions: {Time: calendar}\ncubes:\n  C:\n    source: c\n    dimensions: {Time: day"
                + each(9, number -> ", D" + number + ": id") + "}\n    measures:\n      " + measures;
        Dataset<Row> rows = setup.session()
                .range(0, facts, 1, 1)
                .selectExpr("id", "if(id % 2 = 0, date'2000-01-01', date'3000-01-01') AS day");
        try (Engine engine = setup.engine(
                ModelReader.read("model", model, path -> path, Map.of()), Map.of("C", rows), warning -> {})) {
            return Answers.of(engine.prepare(Parser.script("script", script)).get(0));
        }
    }

    private static void assertRefused(Setup setup, int facts, String measures, String script, String... parts) {
        assertThatThrownBy(() -> run(setup, facts, measures, script))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContainingAll(parts);
    }

    private static void assertRefused(String measures, String script, String... parts) {
        assertRefused(Setup.KERNEL, 3, measures, script, parts);
    }

    private static String each(int count, IntFunction<String> text) {
        return IntStream.rangeClosed(1, count).mapToObj(text).collect(joining());
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "REFERENCE"})
    void aPivotHasAtMostAThousandColumns(Setup setup) {
        assertThat(run(setup, 1000, AMOUNT, "C | by D1 | pivot D1"))
                .containsExactly(
                        IntStream.range(0, 1000).mapToObj(String::valueOf).toList());
        assertRefused(setup, 3000, AMOUNT, "C | by D1 | pivot D1", "3000 columns", "limit is 1000");
        assertRefused(setup, 501, AMOUNT, "C | by D1 | derive twice = 2 * amount | pivot D1", "1002 columns");
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "LARGE", "REFERENCE"})
    void aFillHasAtMostFiftyMillionRows(Setup setup) {
        assertRefused(setup, 8000, AMOUNT, "C | by D1, D2 | fill D2", "64000000 rows", "limit is 50000000");
    }

    @Test
    void aFillCountsACalendarsDays() {
        assertRefused(Setup.KERNEL, 200, AMOUNT, "C | by D1, Time.Day | fill Time", "73048800 rows", "365244 members");
    }

    @Test
    void allTotalsTakeAtMostEightColumns() {
        assertRefused(
                AMOUNT,
                "C | by Time" + each(8, number -> ", D" + number) + " | totals all",
                "at most 8",
                "there are 9");
        assertThat(run(Setup.REFERENCE, 1, AMOUNT, "C | by Time" + each(7, number -> ", D" + number) + " | totals all"))
                .hasSize(256);
    }

    @Test
    void aScriptsSizeIsLimited() {
        assertRefused(AMOUNT, "C" + " ".repeat(10_000_000), "more than 10,000,000 characters");
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "REFERENCE"})
    void computedMeasuresCannotGoOnForEver(Setup setup) {
        IntFunction<String> chain = length -> "C | by all | derive t0 = amount"
                + each(length, number -> ", t" + number + " = t" + (number - 1) + " + 1") + " | by all with sum(t"
                + length + ")";
        assertThat(run(setup, 3, AMOUNT, chain.apply(980))).containsExactly(List.of("983"));
        assertRefused(setup, 3, AMOUNT, chain.apply(20_000), "more than 1000 operations deep");
    }

    @Test
    void modelMeasuresCannotGoOnForEver() {
        IntFunction<String> chain =
                length -> each(length, number -> "m" + number + ": m" + (number + 1) + " + 1\n      ") + "m"
                        + (length + 1) + ": sum(id)";
        assertThat(run(Setup.KERNEL, 3, chain.apply(199), "C | keep m1 | by all"))
                .containsExactly(List.of("202"));
        assertRefused(chain.apply(5000), "C", "model:", "more than 200 measures");
        assertRefused(
                each(190, number -> "m" + number + ": m" + (number + 1) + " + 1".repeat(400) + "\n      ")
                        + "m191: sum(id)",
                "C",
                "more than 1000 operations deep");
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "PLAIN", "REFERENCE"})
    void aCubeHasAtMostTwoHundredOperations(Setup setup) {
        IntFunction<String> dices = count -> "C" + each(count, number -> " | dice D1 != " + (number + 2)) + " | by all";
        assertThat(run(setup, 5, AMOUNT, dices.apply(199))).containsExactly(List.of("3"));
        assertRefused(setup, 5, AMOUNT, dices.apply(200), "more than 200 operations");
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "PLAIN"})
    void aDiceMayHaveThousandsOfTests(Setup setup) {
        assertThat(run(
                        setup,
                        5,
                        AMOUNT,
                        "C | dice D1 >= 0" + each(2000, number -> " and D1 != " + (number + 2)) + " | by all"))
                .containsExactly(List.of("3"));
    }

    @Test
    void drillsAcrossCannotMultiply() {
        assertRefused(
                AMOUNT,
                "c0 = C;"
                        + each(
                                60,
                                number -> "c%d = c%d | across c%d as p%d;"
                                        .formatted(number, number - 1, number - 1, number))
                        + "c60",
                "more than 200 operations");
        assertRefused(AMOUNT, "C" + " | across (C".repeat(51) + ")".repeat(51), "at most 50 deep");
    }
}
