package org.primecube.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.primecube.conformance.Setup;

/** Whatever happens to the files and the model between builds, an answer is that of the facts. {@code -Dhistories=N} draws more. */
@Tag("slow")
class HistoriesTest {
    private static final int EVENTS = 14;
    private static final List<String> SCRIPTS = List.of(
            "Sales | by all",
            "Sales | by Shop.Country, Time.Year | totals",
            "Sales | by Shop.City, Route.Mode",
            "Sales | dice Route.Mode = 'road' and Time.Month >= '2023-12' | by Time.Quarter",
            "Sales | by Shop.City | top 2 sales | by Time.Month | derive so_far = running(names, Time.All)",
            "Sales | by Time.Month with monthly = sales | by Time.Year with max(monthly), least");
    private static final List<String> MEASURES = List.of(
            "min(amount)",
            "max(amount * 2)",
            "min(name)",
            "median(amount)",
            "approx_count_distinct(buyer)",
            "sum(amount / (buyer + 1))",
            "sum(if(Shop.Country = 'BE', amount, 0))",
            "closing(sum(amount), Time, Shop)",
            "opening(count(*), Shop)");

    @TempDir
    Path folder;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("histories", 4));
    }

    private static <T> T any(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyAnswerIsThatOfTheFacts(int seed) throws IOException {
        Random random = new Random(seed);
        Depot depot = Depot.create(folder, "file").in(seed % 4 == 3 ? Setup.LARGE : Setup.KERNEL);
        String format = seed % 3 == 2 ? ".csv" : ".parquet";
        List<String> files = new ArrayList<>(List.of("load=0/first" + format, "load=1/first" + format));
        files.forEach(file -> depot.facts(file, random.nextInt(1000)));
        depot.build();
        for (int event = 0; event < EVENTS; event++) {
            switch (random.nextInt(9)) {
                case 0, 1 -> {
                    files.add("load=" + random.nextInt(4) + "/" + event + format);
                    depot.facts(files.get(files.size() - 1), random.nextInt(1000));
                }
                case 2 -> depot.facts(any(random, files), random.nextInt(1000));
                case 3 -> {
                    if (files.size() > 1) {
                        Files.delete(folder.resolve("sales").resolve(files.remove(random.nextInt(files.size()))));
                    }
                }
                case 4 -> {
                    String place = any(random, List.of("Ghent,BE", "Liège,BE", "Lyon,FR", ",BE", ","));
                    int shop = 2 + random.nextInt(3);
                    depot.edit("shops.csv", shops -> shops.replaceAll("(?m)^" + shop + ",.*$", shop + "," + place));
                }
                case 5 -> {
                    String measure = any(random, MEASURES);
                    depot.edit("model.yaml", model -> model.replaceAll("least: .*", "least: " + measure));
                }
                default -> {
                    depot.build();
                    depot.warnings.clear();
                    assertThat(depot.explain(SCRIPTS.get(2))).doesNotContain("scan Sales");
                    assertThat(depot.warnings).isEmpty();
                }
            }
            depot.assertRight(any(random, SCRIPTS));
        }
    }
}
