package org.primecube.reference;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.primecube.conformance.Case;
import org.primecube.conformance.Setup;
import org.primecube.engine.Result;

class TraceTest {
    private static final Path PAPER = Path.of("../data/paper");

    private static String trace(String script) {
        return Setup.REFERENCE.result(PAPER.resolve("model.yaml"), script).trace();
    }

    @Test
    void theCountOfCitiesGoesAsInThePaper() throws IOException {
        assertThat(trace(Files.readString(PAPER.resolve("09-cities-per-country.cube"))))
                .containsSubsequence(
                        "t1 = label(Location.Country)\n    belgium  1\n    france   √2\n",
                        "antwerp    √3\n    brussels   √5\n    paris      √7\n    marseille  √11\n",
                        "t4 = sum(t3)\n    124·(√3 + √5 + √14 + √22)  in every cell\n",
                        "t10 = t4 / t9\n    √3 + √5 + √14 + √22  in every cell\n",
                        "t11 = project(t10, t2)\n    belgium  1\n    france   √2\n",
                        "t13 = t12 / t9\n    2·(1 + √2)  in every cell\n",
                        "flags 496 of 496 cells")
                .endsWith("t14\n    2  in every cell\n");
    }

    @Test
    void aDestroyedMemberKeepsItsLabel() {
        assertThat(trace("Sales | dice Location.City != 'paris' | by Location"))
                .contains(
                        "leaves 372 of 496 cells:\n    antwerp\n    brussels\n    marseille\n",
                        "6163 + 5932√2 + 6123√5");
    }

    @Test
    void longListsAndSumsAreClippedWithACount() {
        assertThat(trace("Sales | by Time")).contains("    2014-01-08  √17\n    … 23 more\n", " + … (31 terms)");
    }

    @Test
    void coefficientsAreExactAndAZeroIsStillATerm() {
        assertThat(trace("""
                        Sales | slice Product, Time | transform {
                          c = if(Location = 'antwerp', 0.25, if(Location = 'brussels', -1, if(Location = 'paris', 0, 1 / 3)));
                          s = sum(c * label(Location));
                          flag 1
                        }""")).contains("0.25√7 - √11 + 0√13 + 1/3·√17");
    }

    @Test
    void itNamesTransformationsAsExplainDoesOnEitherEngine() {
        Result result =
                Setup.KERNEL.result(PAPER.resolve("model.yaml"), "Sales | by Location.Region | dice sales > 6150");
        List<String> explained = result.explain()
                .lines()
                .filter(line -> line.matches(" +t\\d+ = .*"))
                .map(line -> line.strip().split(";", 2)[0])
                .toList();
        assertThat(result.trace().lines().filter(line -> line.matches("t\\d+ = .*")))
                .isNotEmpty()
                .containsExactlyElementsOf(explained);
    }

    @Test
    void everyAnalysisStepIsTraced() {
        for (Case each : Case.read("analysis-edges")) {
            if (!each.isRefused()) {
                Result result = Setup.REFERENCE.result(each.model(), each.script());
                assertThat(result.trace()).as(each.title()).contains("-- the result: ");
            }
        }
    }

    @Test
    void aWindowShowsItsValuesInTheFilledRows() {
        assertThat(trace("Sales | by Location.Country | top 1 sales | fill Location"
                        + " | derive so_far = running(sales, Location.All)"))
                .containsSubsequence("-- fill Location", "ordinal(Location.Country, Location.All)", "window(")
                .endsWith("so_far\n    belgium  null\n    france   12328\n");
    }

    @Test
    void aCubeWithNoCellsHasNoValues() {
        assertThat(trace("Sales | dice sales < 0 | by all"))
                .contains("leaves 0 of 496 cells")
                .endsWith("0 flagged cells\nsales\n");
    }
}
