package org.primecube.properties;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.primecube.CubeException;
import org.primecube.TestSpark;
import org.primecube.conformance.Case;
import org.primecube.conformance.Setup;
import org.primecube.engine.Engine;
import org.primecube.engine.Result;
import org.primecube.model.Model;
import org.primecube.model.ModelReader;
import org.primecube.script.Parser;
import org.primecube.script.Script;

/** Spoilt scripts and models are taken, or refused with the product's own errors. {@code -Dfuzz.times=N} tries N times as many. */
class FuzzTest {
    private static final int TIMES = Integer.getInteger("fuzz.times", 1);
    private static final Path SHOP = Case.FOLDER.resolve("data/shop/model.yaml");
    private static final List<String> FILES =
            List.of("classical", "classical-paths", "transform", "analysis", "analysis-paths", "analysis-edges");

    private static Stream<Case> cases() {
        return FILES.stream().flatMap(file -> Case.read(file).stream());
    }

    @Test
    void scriptsAreRead() {
        fuzz(20_000, cases().map(Case::script).toList(), text -> Parser.script("script", text));
    }

    @Test
    void scriptsAreBoundAndPlanned() {
        try (Engine engine = Setup.KERNEL.engine(Setup.model(SHOP), Map.of(), warning -> {})) {
            fuzz(
                    3_000,
                    cases().filter(each -> each.model().equals(SHOP))
                            .map(Case::script)
                            .filter(text -> !text.contains("write"))
                            .toList(),
                    text -> engine.prepare(Parser.script("script", text)).forEach(Result::explain));
        }
    }

    @Test
    void modelsAreRead() throws IOException {
        List<String> models = new ArrayList<>();
        for (String name : List.of("shop", "paper", "traps", "edges")) {
            models.add(Files.readString(Case.FOLDER.resolve("data/" + name + "/model.yaml")));
        }
        fuzz(5_000, models, text -> ModelReader.read("model", text, path -> path, Map.of("p", "x")));
    }

    @Test
    void measuresAreBound() {
        Dataset<Row> facts = TestSpark.session()
                .sql(
                        "SELECT date'2020-01-01' day, 'a' kind, 1 units, 1.5 price, 1.5d weight, true sold, array(1) tags");
        Script.Pipeline pipeline =
                Parser.script("script", "C | by Time.Month").statements().get(0).pipeline();
        List<String> measures = List.of(
                "sum(price * units) / count(*) - n",
                "closing(sum(units) + max(weight), Time, Kind) - opening(n, Time)",
                "avg(if(sold and Time.Month >= '2020-01' or kind in ('a', 'b'), round(price / 3, 2), null))",
                "percentile(abs(weight), 0.9) + median(coalesce(units, 0)) + approx_percentile(price, 0.5)",
                "if(min(day) between '2020-01-01' and max(day), count_distinct(kind), count(tags) + approx_count_distinct(day))");
        fuzz(1_500, measures, text -> {
            Model model = ModelReader.read(
                    "model",
                    "dimensions: {Time: calendar}\ncubes:\n  C:\n    source: c\n    dimensions: {Time: day, Kind: kind}\n    measures:\n      n: count(*)\n      m: '"
                            + text.replace("'", "''") + "'",
                    path -> path,
                    Map.of());
            try (Engine engine = Setup.KERNEL.engine(model, Map.of("C", facts), warning -> {})) {
                engine.check(pipeline);
            }
        });
    }

    private static void fuzz(int count, List<String> sound, Consumer<String> reader) {
        Mutations mutations = new Mutations(sound);
        Map<String, String> crashes = new LinkedHashMap<>();
        int taken = 0;
        for (int seed = 0; seed < count * TIMES; seed++) {
            String text = mutations.draw(new Draws(seed));
            try {
                reader.accept(text);
                taken++;
            } catch (CubeException refusal) {
                assertThat(refusal.getMessage()).as(text).isNotBlank().doesNotContain("Exception");
            } catch (RuntimeException | StackOverflowError crash) {
                String place = crash.getClass() + " at "
                        + Stream.of(crash.getStackTrace())
                                .filter(frame -> frame.getClassName().startsWith("org.primecube"))
                                .limit(2)
                                .toList();
                crashes.putIfAbsent(place, crash.getMessage() + "\nseed " + seed + ":\n" + text + "\n");
            }
        }
        assertThat(crashes).isEmpty();
        assertThat(taken)
                .as("texts that were taken, of %d", count * TIMES)
                .isBetween(count * TIMES / 20, count * TIMES * 9 / 10);
    }
}
