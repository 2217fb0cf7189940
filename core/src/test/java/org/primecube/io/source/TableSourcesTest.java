package org.primecube.io.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.source;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.TimeZone;
import org.h2.tools.Server;
import org.h2.util.DateTimeUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.primecube.Cubes;
import org.primecube.DefinitionException;
import org.primecube.ModelBuilder;
import org.primecube.TestSpark;
import org.primecube.conformance.Setup;
import org.primecube.engine.Engine;
import org.primecube.engine.Result;
import org.primecube.io.Fixtures;
import org.primecube.model.ModelReader;
import org.primecube.model.Source;
import org.primecube.script.Parser;
import org.primecube.script.Position;

class TableSourcesTest {
    private static final String PASSWORD = "hunter2xyz";
    private static Server server;
    private static String url;

    @BeforeAll
    static void startTheDatabase() throws SQLException {
        System.setProperty("h2.bindAddress", "127.0.0.1");
        try (Connection connection =
                        DriverManager.getConnection("jdbc:h2:mem:shop;DB_CLOSE_DELAY=-1", "ann", PASSWORD);
                Statement statement = connection.createStatement()) {
            statement.execute("""
                    create table sales(shop bigint, sold timestamp, price decimal(19, 2));
                    insert into sales values (1, '2024-12-31 23:30:00', 12345678901234567.89), (1, '2025-01-01 00:30:00', 0.01)""");
        }
        server = Server.createTcpServer("-tcpPort", "0").start();
        url = "jdbc:h2:tcp://127.0.0.1:" + server.getPort() + "/mem:shop;USER=ann";
    }

    @AfterAll
    static void stopTheDatabase() {
        server.stop();
    }

    @Test
    void joinsADatabaseTableToACatalogTable() {
        TestSpark.session().sql("select 1 id, 'BE' country").createOrReplaceTempView("shops_of_the_test");
        ModelBuilder model = new ModelBuilder()
                .calendar("Time")
                .dimension(
                        "Shop",
                        shop -> shop.source(source -> source.table("shops_of_the_test"))
                                .level("Shop", "id")
                                .level("Country", "country"))
                .cube(
                        "Sales",
                        cube -> cube.source(source ->
                                        source.jdbc(url).table("sales").option("password", "${SECRET}"))
                                .dimension("Shop", "shop")
                                .dimension("Time", "sold")
                                .measure("sales", "sum(price)"));
        try (Cubes cubes =
                Cubes.loader(TestSpark.session()).parameter("SECRET", PASSWORD).load(model)) {
            assertThat(lines(cubes.query("Sales | by Shop.Country, Time.Year")))
                    .containsExactly("BE|2024|12345678901234567.89", "BE|2025|0.01");
        }
    }

    @Test
    void takesATimeWithNoZoneAsItReadsOnAnyMachine() {
        TimeZone own = TimeZone.getDefault();
        try {
            TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
            DateTimeUtils.resetCalendar();
            Source source = new Source(
                    "Sales", null, "sales", url, null, Map.of("password", PASSWORD), Map.of(), Position.NONE);
            assertThat(lines(Fixtures.open(source).rows().select("sold")))
                    .containsExactly("2024-12-31T23:30", "2025-01-01T00:30");
        } finally {
            TimeZone.setDefault(own);
            DateTimeUtils.resetCalendar();
        }
    }

    @Test
    void explainsWithoutThePassword() {
        Result result = run("{jdbc: \"URL;PASSWORD=${SECRET}\", table: sales}");
        assertThat(result.explain() + result.sparkPlan()).contains("JDBC").doesNotContain(PASSWORD);
        assertThat(lines(result.dataset())).containsExactly("2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {jdbc: "URL;PASSWORD=SECRET", table: absent}                          | not found
            {jdbc: "URL;PASSWORD=${SECRET};ODD=1", table: sales}                  | ODD
            {jdbc: "URL", table: sales, options: {password: SECRET0}}             | Wrong user name or password
            {jdbc: "jdbc:odd://ann:SECRET@127.0.0.1/a", table: sales}             | JDBC driver
            {jdbc: "jdbc:odd://127.0.0.1/a?token=${SECRET}", table: sales}        | JDBC driver
            {jdbc: "URL;PASSWORD=SECRET", table: sales, tabel: x}                 | unknown key
            {jdbc: "URL;PASSWORD=SECRET"}                                         | 'table' is missing
            {table: sales, options: {password: "SECRET"                           | model.yaml:
            {table: sales, options: "password=SECRET"}                            | expected a mapping
            {table: absent}                                                       | cannot read the table 'absent'
            "URL;PASSWORD=SECRET"                                                 | {jdbc: URL
            "odd://ann:SECRET@127.0.0.1/a.csv"                                    | holds a password
            "odd://ann:${SECRET}@127.0.0.1/a.csv"                                 | holds a password
            """)
    void failsWithoutThePassword(String source, String message) {
        assertThatThrownBy(() -> run(source.replaceAll("(?<!\\{)SECRET", PASSWORD)))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContaining(message)
                .satisfies(fault -> {
                    StringWriter trace = new StringWriter();
                    fault.printStackTrace(new PrintWriter(trace));
                    assertThat(trace.toString()).doesNotContain(PASSWORD);
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            jdbc:postgresql://db:5432/a?password=p%40s&user=u      | jdbc:postgresql://db:5432/a?user=u | p@s
            jdbc:mysql://u:p@s@db/a                                | jdbc:mysql://db/a                  | p@s
            jdbc:sqlserver://db;password={p;}}s};user=u            | jdbc:sqlserver://db;user=u         | p;}s
            jdbc:oracle:thin:u/ps@//db:1521/a                      | jdbc:oracle:thin:@//db:1521/a      | ps
            jdbc:postgresql://db:5432/a?user=u@db                  | jdbc:postgresql://db:5432/a?user=u@db |
            """)
    void movesThePasswordOutOfTheUrl(String written, String bare, String password) {
        JdbcLogin login = new JdbcLogin(written, Map.of());
        assertThat(login.url()).isEqualTo(bare);
        assertThat(login.options().get("password")).isEqualTo(password);
    }

    private static Result run(String source) {
        String text = "cubes:\n  Sales:\n    source: " + source.replace("URL", url) + "\n    measures: {n: count(*)}\n";
        Engine engine = Setup.KERNEL.engine(
                ModelReader.read("model.yaml", text, path -> path, Map.of("SECRET", PASSWORD)),
                Map.of(),
                warning -> {});
        return engine.prepare(Parser.script("script", "Sales")).get(0);
    }
}
