package org.primecube.conformance;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DefinitionException;
import org.primecube.engine.Result;

/** The scripts of data/paper, on both engines, against DuckDB's answers to plain SQL. */
class PaperTest {
    private static final Path FOLDER = Path.of("../data/paper");
    private static final String CELLS = "select product, city, day, sales";
    private static final String IN_ORDER = " order by p, c, day";

    /** For each script, a query for each of its results. */
    private static final Map<String, List<String>> RIGHT = Map.ofEntries(
            example("01-matrix-schema", CELLS + " from cells" + IN_ORDER),
            example(
                    "02-matrix-instance",
                    "select product, sum(sales) from cells group by product, p order by p",
                    "select city, sum(sales) from cells group by city, c order by c",
                    "select day, sum(sales) from cells group by day order by day"),
            example(
                    "03-dimension-schema",
                    "select city, region, country, sum(sales) from cells group by city, region, country, c order by c",
                    "select day, '2014-01', '2014-H1', 2014, sum(sales) from cells group by day order by day",
                    "select day, strftime(day, '%G-W%V'), sum(sales) from cells group by day order by day"),
            example(
                    "04-dimension-graph",
                    "select 'brussels', 'capital', 'belgium', sum(sales) from cells where city = 'brussels'"),
            example(
                    "05-representatives",
                    "values ('antwerp', 1, 1, 1), ('brussels', 1, 0, 0), ('paris', 1, 1, 0), ('marseille', 1, 0, 0)"),
            example(
                    "06-dice-on-a-measure",
                    CELLS + ", sales from cells where sales >= 50" + IN_ORDER,
                    CELLS + " from cells where sales > 50" + IN_ORDER),
            example(
                    "07-dice-on-members",
                    CELLS + ", sales from cells where country = 'belgium'" + IN_ORDER,
                    CELLS + " from cells where country = 'belgium'" + IN_ORDER),
            example("08-total-in-antwerp", CELLS + ", sum(sales) over () from cells where city = 'antwerp'" + IN_ORDER),
            example("09-cities-per-country", CELLS + ", 2 from cells" + IN_ORDER),
            example(
                    "10-slice",
                    CELLS + ", sum(sales) over (partition by product, day) from cells qualify city = 'antwerp'"
                            + IN_ORDER,
                    "select product, day, sum(sales) from cells group by product, p, day order by p, day"),
            example(
                    "11-slice-dice",
                    CELLS + " from cells where city = 'antwerp'" + IN_ORDER,
                    "select product, day, sales from cells where city = 'antwerp'" + IN_ORDER),
            example(
                    "12-roll-up",
                    CELLS
                            + ", sum(sales) over (partition by product, country, day) from cells qualify city in ('antwerp', 'paris')"
                            + IN_ORDER,
                    "select product, country, day, sum(sales) from cells group by product, p, country, day order by p, country, day"),
            example(
                    "13-composition",
                    "select product, 'south', day, sales from cells where city = 'marseille'" + IN_ORDER));

    private static Map.Entry<String, List<String>> example(String name, String... queries) {
        return Map.entry(name + ".cube", List.of(queries));
    }

    static List<String> scripts() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".cube"))
                    .sorted()
                    .toList();
        }
    }

    @Test
    void everyExampleHasItsScript() throws IOException {
        assertThat(scripts()).containsExactlyInAnyOrderElementsOf(RIGHT.keySet());
    }

    @ParameterizedTest
    @MethodSource("scripts")
    void bothEnginesGiveTheRightValues(String name) throws IOException, SQLException {
        List<List<List<String>>> expected = new ArrayList<>();
        for (String query : requireNonNull(RIGHT.get(name))) {
            expected.add(duckDb(query));
        }
        for (Setup setup : List.of(Setup.KERNEL, Setup.REFERENCE)) {
            List<Result> results = setup.results(FOLDER.resolve("model.yaml"), Files.readString(FOLDER.resolve(name)));
            assertThat(results).hasSameSizeAs(expected);
            for (int place = 0; place < results.size(); place++) {
                Answers.assertSame(setup + " " + name, Answers.of(results.get(place)), expected.get(place), true, 0);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t = g * g; flag 1",
                "t = sum(g) * g; flag 1",
                "t = g + h; flag 1",
                "t = g + 1; flag 1",
                "t = sales / g; flag 1",
                "t = g < h; flag 1",
                "t = max(sales * g); flag 1",
                "t = count_distinct(sales * g); flag 1",
                "t = project(sales * g, g); flag 1",
                "t = project(sum(g), label(Location)); flag 1",
                "flag first(2 * g)",
                "flag g",
                "destroy unless g; flag 1",
                "flag 1 keep g"
            })
    void anAnswerMayNotDependOnThePrimes(String block) {
        assertThatThrownBy(() -> Setup.REFERENCE.result(
                        FOLDER.resolve("model.yaml"),
                        "Sales | transform { g = label(Location); h = label(Time); " + block + " }"))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContaining("label");
    }

    private static List<List<String>> duckDb(String query) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = connection.createStatement()) {
            statement.execute("""
                    create view cells as select s.*, region, country, l.position as c, p.position as p
                    from '$/sales.csv' s join '$/location.csv' l using (city) join '$/product.csv' p using (product)""".replace("$", FOLDER.toString()));
            List<List<String>> rows = new ArrayList<>();
            try (ResultSet result = statement.executeQuery(query)) {
                while (result.next()) {
                    List<String> row = new ArrayList<>();
                    for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                        row.add(result.getString(column));
                    }
                    rows.add(row);
                }
            }
            return rows;
        }
    }
}
