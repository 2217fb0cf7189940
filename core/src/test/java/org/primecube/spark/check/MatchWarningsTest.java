package org.primecube.spark.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.primecube.Cubes;
import org.primecube.RecordsRead;
import org.primecube.TestSpark;
import org.primecube.conformance.Setup;
import org.primecube.engine.Engine;
import org.primecube.script.Parser;

/** Orphans and misspelt members are seen by the scan itself, also where a dice lets it skip files. */
class MatchWarningsTest {
    private static final long FACTS = 40_000;
    private static final String MODEL = """
            store: store
            dimensions:
              Shop: {source: shops, levels: {Id: id, Town: town}}
              Code: {source: codes.csv, levels: {Id: code, Town: town}}
            cubes:
              Sales:
                source: sales
                dimensions: {Shop: shop, Channel: channel}
                measures: {n: count(*)}
              Parted:
                source: parted
                dimensions: {Shop: shop, Channel: channel}
                measures: {n: count(*)}
              Users:
                source: users
                dimensions: {User: id, Login: login}
                measures: {n: count(*)}
              Text:
                source: text.csv
                dimensions: {Code: code}
                measures: {n: count(*)}
              Stored:
                source: sales
                dimensions: {Shop: shop, Channel: channel}
                measures: {n: count(*)}
                aggregates: {all: [Shop.Town, Channel]}
            """;

    @TempDir
    static Path folder;

    private final List<String> warnings = new CopyOnWriteArrayList<>();

    /** Four files, each with one shop and one channel. The last shop is not in the table. */
    @BeforeAll
    static void write() throws IOException {
        Files.writeString(folder.resolve("model.yaml"), MODEL);
        Files.writeString(folder.resolve("codes.csv"), "code,town\n012,a\n345,b\n");
        Files.writeString(folder.resolve("text.csv"), "code\n" + "012\n345\n".repeat(20_000) + "12\n");
        Dataset<Row> facts = TestSpark.session()
                .range(0, FACTS, 1, 4)
                .selectExpr("id div 10000 shop", "array('web', 'phone', 'mail', 'fax')[int(id div 10000)] channel");
        facts.write().parquet(folder + "/sales");
        TestSpark.session()
                .range(0, FACTS, 1, 1)
                .selectExpr("id * 1000003 id", "'u' || id login")
                .write()
                .parquet(folder + "/users");
        facts.selectExpr("*", "1 one").write().partitionBy("shop", "channel").parquet(folder + "/parted");
        TestSpark.session()
                .range(0, 3, 1, 1)
                .selectExpr("id", "'t' || id town")
                .write()
                .parquet(folder + "/shops");
    }

    private Engine engine(Setup setup) {
        return setup.engine(Setup.model(folder.resolve("model.yaml")), Map.of(), warnings::add);
    }

    private long factsRead(Setup setup, String script) {
        try (Engine engine = engine(setup)) {
            var results = engine.prepare(Parser.script("script", script));
            return RecordsRead.during(() -> results.forEach(result -> result.first(10)));
        }
    }

    @ParameterizedTest
    @CsvSource({"KERNEL, Sales", "KERNEL, Parted", "PLAIN, Sales", "PLAIN, Parted"})
    void aDiceSkipsOtherMembersAndNotTheOrphans(Setup setup, String cube) {
        assertThat(factsRead(setup, cube + " | dice Shop.Town = 't0' | by all")).isEqualTo(FACTS / 2);
        assertThat(warnings).singleElement().asString().contains("at least 10000 facts of " + cube, "such as 3.");
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "PLAIN", "LARGE"})
    void aRollupCountsEachOrphanOnce(Setup setup) {
        assertThat(factsRead(setup, "Sales | by Shop.Town | derive part = share(n)"))
                .isEqualTo(FACTS);
        assertThat(warnings).singleElement().asString().startsWith("10000 facts of Sales");
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "PLAIN"})
    void aDiceOnALargeTextFileHidesNoOrphanBetweenTheKeys(Setup setup) {
        factsRead(setup, "Text | dice Code.Town = 'a' | by all");
        assertThat(warnings).singleElement().asString().contains("1 fact of Text", "such as '12'");
    }

    @Test
    void aDiceOnTheKeyItselfWarnsToo() {
        factsRead(Setup.KERNEL, "Sales | dice Shop = 1 | by all");
        assertThat(warnings).singleElement().asString().contains("10000 facts of Sales");
    }

    @Test
    void aDimensionThatIsNotReadGivesNoWarning() {
        factsRead(Setup.KERNEL, "Sales | by Shop, Channel");
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"KERNEL, Sales", "KERNEL, Parted", "PLAIN, Sales"})
    void suggestsAMemberThatTheScanSkipped(Setup setup, String cube) {
        assertThat(factsRead(setup, cube + " | dice Channel = 'phome' | by all"))
                .isLessThan(FACTS / 2);
        assertThat(warnings).singleElement().asString().contains("Channel has no member 'phome'", "mean 'phone'");
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "PLAIN"})
    void membersThatFactsHaveCostNothing(Setup setup) {
        assertThat(factsRead(setup, "Sales | dice Channel in ('web', 'fax') | by all"))
                .isEqualTo(FACTS / 2);
        assertThat(warnings).isEmpty();
    }

    @Test
    void findsAMemberThatComesAfterVeryManyOthers() {
        factsRead(Setup.KERNEL, "Users | dice User not in (39999119997, 7777) | by all");
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("no member", "7777")
                .doesNotContainPattern("member '?39999119997");
        warnings.clear();
        factsRead(Setup.KERNEL, "Users | dice Login not in ('u39999', 'nobody') | by all");
        assertThat(warnings).singleElement().asString().contains("no member 'nobody'");
    }

    @Test
    void aDatasetWarnsWhenTheCallerRunsIt() {
        try (Cubes cubes =
                Cubes.loader(TestSpark.session()).onWarning(warnings::add).load(folder + "/model.yaml")) {
            Dataset<Row> rows = cubes.query("Sales | dice Channel != 'fone' | by Shop.Town");
            assertThat(warnings).isEmpty();
            rows.collectAsList();
            rows.collectAsList();
        }
        assertThat(warnings)
                .hasSize(2)
                .anyMatch(text -> text.contains("10000 facts"))
                .anyMatch(text -> text.contains("'fone'"));
    }

    @Test
    void aBuildCountsOrphansAndAnAggregateKnowsItsMembers() {
        try (Engine engine = engine(Setup.KERNEL)) {
            engine.build();
        }
        assertThat(warnings).singleElement().asString().contains("10000 facts of Stored");
        warnings.clear();
        assertThat(factsRead(Setup.KERNEL, "Stored | dice Channel in ('web', 'phome') | by all"))
                .isLessThan(10);
        assertThat(warnings).singleElement().asString().contains("no member 'phome'", "mean 'phone'");
    }
}
