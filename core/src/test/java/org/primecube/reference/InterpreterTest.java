package org.primecube.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.primecube.Cubes;
import org.primecube.DefinitionException;
import org.primecube.TestSpark;
import org.primecube.conformance.Answers;
import org.primecube.reference.data.Limits;

/** The reference engine's limits, and the types that no CSV file of the conformance cases has. */
class InterpreterTest {
    private static final String MODEL = """
            dimensions:
              Item: {source: items, levels: {Id: id, Kind: kind}}
              Time: {calendar: {timezone: Asia/Tokyo}}
            cubes:
              Facts:
                source: facts
                dimensions: {Item: item, Time: at, Open: open}
                measures: {exact: sum(n), inexact: sum(x), mean: avg(x), latest: max(at), opened: sum(open), middle: median(x)}
            """;
    private static final String ITEMS = "select id, cast(id % 3 as string) kind from range(10)";

    @TempDir
    Path folder;

    private Cubes load(Cubes.Loader loader, String items, String facts) throws IOException {
        return loader.source("Item", TestSpark.session().sql(items))
                .source("Facts", TestSpark.session().sql(facts))
                .load(Files.writeString(folder.resolve("model.yaml"), MODEL).toString());
    }

    private Cubes reference(String items, String facts) throws IOException {
        return load(Cubes.loader(TestSpark.session()).referenceEngine(), items, facts);
    }

    private static String facts(String item, int rows) {
        return "select " + item + " item, timestamp'2020-01-01 20:00:00Z' at, true open, id n, 0.5d x from range("
                + rows + ")";
    }

    @Test
    void asManyCellsAsTheLimitShareTheirPrimeSums() throws IOException {
        try (Cubes cubes = reference(ITEMS, facts("id", Limits.CELLS))) {
            List<Row> rows = cubes.query("""
                            Facts | transform { g = label(Item); half = project(sum(sum(exact * g) / 2) / sum(1), g); flag 1 keep half }
                                  | by all with sum(half)""").collectAsList();
            assertThat(rows.get(0).getDouble(0)).isEqualTo(Limits.CELLS * (Limits.CELLS - 1) / 4.0);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            10     | id     | 10001  | Facts has 10,001 cells before any dice, and the limit is 10,000
            10     | id % 2 | 100001 | Facts' has more than 100,000 rows
            100001 | id     | 1      | Item' has more than 100,000 rows
            """)
    void refusesALargeCube(int items, String item, int facts, String reason) throws IOException {
        try (Cubes cubes = reference("select id, 'x' kind from range(" + items + ")", facts(item, facts))) {
            assertThatThrownBy(() -> cubes.query("Facts | by all"))
                    .isInstanceOf(DefinitionException.class)
                    .hasMessageContainingAll(reason, "--engine spark");
        }
    }

    @Test
    void refusesAProductOfLongSums() throws IOException {
        try (Cubes cubes = reference(ITEMS, facts("id", 2000))) {
            assertThatThrownBy(
                            () -> cubes.query(
                                    "Facts | transform { g = label(Item); h = label(Item); t = project(sum(g) * sum(h), g * h); flag 1 keep t }"))
                    .isInstanceOf(DefinitionException.class)
                    .hasMessageContaining("at 't' the prime sums come to more than 1,000,000 terms");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "id, cast(id as int)",
        "cast(id as int), id",
        "id, 'cast(id as decimal(12, 0))'",
        "id, cast(id as string)",
        "id, 'if(id = 7, ''007'', cast(id as string))'",
        "cast(id as string), id"
    })
    void givesSparksValuesAndTypes(String key, String item) throws IOException {
        String items = "select " + key + " id, cast(id % 3 as string) kind from range(10)";
        String facts =
                "select " + item + " item, timestamp'2020-01-01 10:00:00Z' + make_dt_interval(0, cast(id as int)) at,"
                        + " nullif(id % 3, 2) = 0 open, id n, cast(id / 4 as float) x from range(13)";
        String script =
                "Facts; Facts | by Item.Kind, Time.Year with exact, mean, n = count(exact), r = round(mean, 1), big = exact > 9";
        try (Cubes reference = reference(items, facts);
                Cubes spark = load(Cubes.loader(TestSpark.session()), items, facts)) {
            List<Dataset<Row>> expected = spark.run(script);
            List<Dataset<Row>> actual = reference.run(script);
            for (int place = 0; place < expected.size(); place++) {
                assertThat(actual.get(place).schema().simpleString())
                        .isEqualTo(expected.get(place).schema().simpleString());
                Answers.assertSame(
                        script,
                        Answers.of(actual.get(place).collectAsList()),
                        Answers.of(expected.get(place).collectAsList()),
                        false,
                        Answers.TOLERANCE);
            }
        }
    }
}
