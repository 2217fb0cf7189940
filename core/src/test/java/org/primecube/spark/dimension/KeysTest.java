package org.primecube.spark.dimension;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.RecordsRead;
import org.primecube.TestSpark;
import org.primecube.conformance.Setup;
import org.primecube.engine.Engine;
import org.primecube.model.Model;
import org.primecube.model.ModelReader;
import org.primecube.script.Parser;

/** Keys of different types meet alike in every engine. */
class KeysTest {
    private static final String MODEL = """
            dimensions:
              Shop:
                source: shop
                joins: [{source: land, column: land_id, key: id}]
                levels: {Shop: id, Country: country}
            cubes:
              Sales: {source: "${FACTS}", dimensions: {Shop: shop}, measures: {n: count(*)}}
            """;

    private final List<String> warnings = new ArrayList<>();

    @Tag("slow")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            int(k)                            | bigint(k)
            cast(k as decimal(20, 10))        | string(k)
            string(k)                         | cast(k as decimal(12, 2))
            string(cast(k as decimal(12, 2))) | int(k)
            double(k)                         | string(k)
            bigint(k)                         | cast(k as decimal(38, 0))
            """)
    void matchesAPointerWithItsKey(String pointer, String key) {
        for (Setup setup : List.of(Setup.KERNEL, Setup.LARGE, Setup.REFERENCE)) {
            assertThat(byCountry(setup, pointer, key)).as(setup.name()).containsExactly("c0|1", "c120000000|1");
            assertThat(warnings).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "LARGE", "REFERENCE"})
    void warnsWhereNoKeyMatches(Setup setup) {
        assertThat(byCountry(setup, "'00' || k", "k")).containsExactly("null|2");
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("no key in 'shop' of Sales is in the table of Shop", "'000'");
    }

    @Test
    void looksPastTheFirstFactsBeforeItWarns() {
        Dataset<Row> facts = Setup.KERNEL.session().range(-500, 1).selectExpr("id shop");
        assertThat(run(Setup.KERNEL, "facts", tables(Setup.KERNEL, "k", "k", facts)))
                .containsExactly("c0|1", "null|500");
        assertThat(warnings).singleElement().asString().startsWith("500 facts of Sales have a key in 'shop'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"parquet", "orc"})
    void readsNoFactTwiceToSeeThatKeysMatch(String format, @TempDir Path folder) {
        TestSpark.session()
                .range(0, 1000)
                .selectExpr("id shop")
                .write()
                .format(format)
                .save(folder + "/facts");
        Map<String, Dataset<Row>> all =
                tables(Setup.KERNEL, "k", "k", TestSpark.session().emptyDataFrame());
        assertThat(RecordsRead.during(() ->
                        run(Setup.KERNEL, folder + "/facts", Map.of("Shop", all.get("Shop"), "land", all.get("land")))))
                .isEqualTo(1000);
    }

    @ParameterizedTest
    @CsvSource({"KERNEL", "PLAIN", "LARGE"})
    void keepsApartKeysThatAreNotUtf8(Setup setup) {
        Dataset<Row> shops =
                setup.session().sql("select string(k) id, l land_id from values (x'4dfc', 1), (x'4de4', 2) as t(k, l)");
        Map<String, Dataset<Row>> tables = Map.of(
                "Sales", shops.union(shops.where("land_id = 2")).selectExpr("id shop"),
                "Shop", shops,
                "land", setup.session().range(3).selectExpr("id", "'c' || id country"));
        assertThat(run(setup, "facts", tables)).containsExactly("c1|1", "c2|2");
    }

    private List<String> byCountry(Setup setup, String pointer, String key) {
        return run(setup, "facts", tables(setup, pointer, key, keys(setup).selectExpr(pointer + " shop")));
    }

    private static Dataset<Row> keys(Setup setup) {
        return setup.session().sql("select * from values (0), (120000000) as t(k)");
    }

    private static Map<String, Dataset<Row>> tables(Setup setup, String pointer, String key, Dataset<Row> facts) {
        return Map.of(
                "Sales", facts,
                "Shop", keys(setup).selectExpr(key + " id", pointer + " land_id"),
                "land", keys(setup).selectExpr(key + " id", "'c' || k country"));
    }

    private List<String> run(Setup setup, String facts, Map<String, Dataset<Row>> tables) {
        Model model = ModelReader.read("model.yaml", MODEL, path -> path, Map.of("FACTS", facts));
        try (Engine engine = setup.engine(model, tables, warnings::add)) {
            return engine.prepare(Parser.script("script", "Sales | by Shop.Country")).get(0).first(10).stream()
                    .map(row -> row.mkString("|"))
                    .toList();
        }
    }
}
