package org.primecube.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DataException;
import org.primecube.DefinitionException;
import org.primecube.RecordsRead;
import org.primecube.TestSpark;
import org.primecube.conformance.Setup;
import org.primecube.engine.Engine;
import org.primecube.script.Parser;

/** What is built, what is read, and what happens when the sources change. */
class StoreTest {
    private static final String BY_MODE = "Sales | dice Shop.Country = 'BE' | by Route.Mode, Time.Quarter";

    @TempDir
    Path folder;

    private Depot built(String format) {
        Depot depot = Depot.create(folder, "watched");
        depot.facts("load=1/a." + format, 1);
        depot.facts("load=2/a." + format, 2);
        depot.facts("load=2/b." + format, 3);
        depot.build();
        return depot;
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "csv"})
    void aServedResultOpensNoFactFile(String format) {
        Depot depot = built(format);
        String script = BY_MODE + " | fill Time | derive so_far = running(buyers, Time.All) | totals";
        assertThat(depot.opened(() -> depot.answer(script))).isEmpty();
        depot.assertRight(script);
        assertThat(depot.warnings).isEmpty();
    }

    @Test
    void explainNamesTheSmallestAggregateAndWhyNotTheOthers() {
        Depot depot = built("parquet");
        assertThat(depot.explain("Sales | by Shop.Country"))
                .contains("read aggregate yearly of Sales", "aggregate monthly is not used: it is no smaller");
        assertThat(depot.explain(BY_MODE))
                .contains(
                        "read aggregate monthly",
                        "yearly is not used: it has no level at or below Route.Mode, Time.Quarter");
        assertThat(depot.explain("Sales | by Time.Week"))
                .contains("scan Sales", "monthly is not used: it has no level at or below Time.Week");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sum(amount)", "approx_count_distinct(name) + median(amount)"})
    void oneBuildIsOnePassOverTheFacts(String measure) {
        Depot depot = Depot.create(folder, "file");
        depot.edit("model.yaml", model -> model.replace("min(amount)", measure));
        depot.facts("a.parquet", 1);
        long others = RecordsRead.during(depot::build) - 40;
        depot.facts("a.parquet", 1);
        depot.facts("b.parquet", 1);
        assertThat(RecordsRead.during(depot::build)).isEqualTo(others + 80);
        depot.assertRight(BY_MODE);
    }

    @Test
    void aRefreshReadsOnlyWhatWasAddedOrTouched() throws IOException {
        Depot depot = built("parquet");
        assertThat(depot.build()).allMatch(built -> built.filesRead() == 0);
        assertThat(depot.stored("manifest")).hasSize(1);

        depot.facts("load=3/a.parquet", 4);
        assertThat(depot.explain(BY_MODE)).contains("read aggregate monthly", "1 file that no aggregate covers");
        depot.assertRight(BY_MODE);
        assertThat(depot.warnings).isEmpty();
        assertThat(depot.build()).allMatch(built -> built.filesRead() == 1 && built.files() == 4);

        depot.facts("load=2/b.parquet", 5);
        FileUtils.deleteDirectory(folder.resolve("sales/load=1").toFile());
        depot.assertRight(BY_MODE);
        assertThat(depot.warnings).singleElement().asString().contains("2 fact files have changed or gone", "build");
        assertThat(depot.build()).allMatch(built -> built.filesRead() == 2 && built.files() == 3);
        assertThat(depot.opened(() -> depot.answer(BY_MODE))).isEmpty();
        depot.assertRight(BY_MODE);
    }

    @Test
    void anEditLeavesWhatItDoesNotTouchInUse() {
        Depot depot = built("parquet");
        depot.edit("shops.csv", shops -> shops.replace("2,Ghent,BE", "2,Lyon,FR"));
        depot.edit(
                "model.yaml",
                model -> model.replace("min(amount)", "max(amount)").replace("sales: sum", "takings: sum"));
        assertThat(depot.explain("Sales | by Shop.Country with takings"))
                .contains("scan Sales", "Shop.Country has changed since the build");
        assertThat(depot.explain("Sales | by Time.Year")).contains("scan Sales", "max(amount) is new or has changed");
        assertThat(depot.explain("Sales | by Time.Year with takings")).contains("read aggregate yearly");
        assertThat(depot.warnings).isNotEmpty().allMatch(warning -> warning.contains("primecube build"));
    }

    @Test
    void aLocalFileWithItsOldLengthAndTimeIsStillSeenToHaveChanged() throws IOException {
        Depot depot = Depot.create(folder, "file");
        depot.facts("a.csv", 1);
        depot.build();
        FileTime time = Files.getLastModifiedTime(folder.resolve("sales/a.csv"));
        depot.edit("sales/a.csv", text -> text.replace("air", "sea"));
        Files.setLastModifiedTime(folder.resolve("sales/a.csv"), time);
        depot.assertRight(BY_MODE);
        assertThat(depot.warnings).isNotEmpty();
    }

    @Test
    void aMemberWithAnotherParentInANewFileIsAnError() {
        Depot depot = built("csv");
        depot.facts("load=3/a.csv", 4);
        depot.edit("sales/load=3/a.csv", text -> text.replace("air", "sea"));
        for (Runnable work : List.<Runnable>of(() -> depot.answer(BY_MODE), depot::build)) {
            assertThatThrownBy(work::run).isInstanceOf(DataException.class).hasMessageContainingAll("c0", "air", "sea");
        }
    }

    @Test
    void aCallersDatasetIsRefusedAndNeverServed() {
        Depot depot = built("parquet");
        var facts = TestSpark.session()
                .read()
                .parquet(folder.resolve("sales/load=1").toString());
        try (Engine engine = Setup.KERNEL.engine(depot.model(), Map.of("Sales", facts), warning -> {})) {
            assertThat(Depot.result(engine, BY_MODE).explain()).contains("has no files to list");
            assertThatThrownBy(engine::build)
                    .isInstanceOf(DefinitionException.class)
                    .hasMessageContainingAll("Sales", "has no files to list");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"store: sales/store", "store: .", ""})
    void aBuildNeedsAFolderOfItsOwn(String store) {
        Depot depot = Depot.create(folder, "file");
        depot.facts("a.parquet", 1);
        depot.edit("model.yaml", model -> model.replace("store: store", store));
        assertThatThrownBy(depot::build).isInstanceOf(DefinitionException.class).hasMessageContaining("store");
    }

    @Test
    void adviceServesTheScriptsWithinTheBudget() {
        Depot depot = built("parquet");
        var scripts = List.of(
                Parser.script("a", "Sales | by Time.Year; Sales | dice Shop.Country = 'BE' | by Time.Month"),
                Parser.script("b", "Sales | by Shop.Country | top 1 sales"));
        Advisor.Advice free = depot.with(depot.model(), engine -> engine.advise(scripts, OptionalLong.empty()))
                .get(0);
        assertThat(free.facts()).isEqualTo(120);
        assertThat(free.choices())
                .singleElement()
                .hasToString("Choice[levels=[Shop.Country, Time.Month], rows=9, serves=3]");
        assertThat(depot.with(depot.model(), engine -> engine.advise(scripts, OptionalLong.of(4)))
                        .get(0)
                        .choices())
                .singleElement()
                .hasToString("Choice[levels=[Time.Year], rows=2, serves=1]");
    }
}
