package org.primecube.io.text;

import static org.apache.spark.sql.functions.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.name;
import static org.primecube.io.Fixtures.open;
import static org.primecube.io.Fixtures.read;
import static org.primecube.io.Fixtures.save;
import static org.primecube.io.Fixtures.source;
import static org.primecube.io.Fixtures.types;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.primecube.DataException;
import org.primecube.DefinitionException;
import org.primecube.TestSpark;
import org.primecube.io.scan.SourceTable;
import org.primecube.io.schema.ColumnNotes;
import org.primecube.io.source.Sources;
import org.primecube.model.Source;
import org.primecube.script.Position;

class CsvSourceTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1;-2147483648;0                          | int
            1;2147483648                             | bigint
            9223372036854775808;1                    | decimal(19,0)
            0.1;12345678901234567.89                 | decimal(19,2)
            0.05;-.5;0                               | decimal(2,2)
            100;1e-05;1.5E3                          | decimal(9,5)
            62701;01103                              | string
            +31201234567                             | string
            12E3                                     | string
            1;NaN                                    | int
            1.0e30;0.00000000001                     | double
            true;false                               | string
            2024-02-29                               | date
            2023-02-29                               | string
            2024-02-29;2024-03-01 10:00:00           | timestamp_ntz
            2025-11-02T03:30:00Z;2025-11-03 01:30+02 | timestamp
            2025-11-02T03:30:00Z;2025-11-03 01:30:00 | string
            2025-11-02T03:30:00.123456789            | string
            """)
    void infersTheTightestTypeThatLosesNothing(String values, String type) throws IOException {
        assertThat(types(read(file("x\n" + values.replace(';', '\n'))))).containsExactly(type);
    }

    @Test
    void keepsEveryDigit() throws IOException {
        assertThat(lines(read(file("a,b,c\n12345678901234567.89,9007199254740993,0\n0.1,,0.05\n"))))
                .containsExactly("12345678901234567.89|9007199254740993|0.00", "0.10|null|0.05");
    }

    @Test
    void readsQuotesAsTheRfcDoes() throws IOException {
        Dataset<Row> rows = read(
                file("\uFEFFthe kind,net.sales\r\n\" a, \"\"b\"\" \",1\r\n\r\n\"c:\\\",2\n\"x\ny\",3\r#5\" disk,\"\""));
        assertThat(rows.columns()).containsExactly("the kind", "net.sales");
        assertThat(lines(rows)).containsExactly(" a, \"b\" |1", "c:\\|2", "x\ny|3", "#5\" disk|null");
        assertThat(lines(rows.select("`net.sales`", "the kind").limit(1))).containsExactly("1| a, \"b\" ");
    }

    @Test
    void readsTimesAlikeInEverySession() throws IOException {
        SparkSession session = TestSpark.session().newSession();
        session.conf().set("spark.sql.session.timeZone", "America/New_York");
        Path file = file("zoned,local,day\n1970-01-01T02:00:01+02:00,2025-03-09 02:30:00,1500-03-01\n");
        Dataset<Row> rows = new Sources(session, Map.of()).open(source(file)).rows();
        assertThat(lines(rows.selectExpr("unix_seconds(zoned)", "local", "string(day)")))
                .containsExactly("1|2025-03-09T02:30|1500-03-01");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a,b;1,2;3      | line 3: the row '3' has no field for column 'b'
            a,b;1,2,5      | line 2: the row '1,2,5' goes on after the last column, 'b'
            a,b;1,"x;2,y   | line 2: a quote is never closed
            a,b;1,"x"y     | line 2: text follows a closing quote
            a,A;1,2        | line 1: two columns are named 'A'
            ;              | line 1: the file is empty
            """)
    void refusesBrokenText(String text, String message) throws IOException {
        Path file = file(text.replace(';', '\n'));
        assertThatThrownBy(() -> read(file))
                .isInstanceOf(DataException.class)
                .hasMessageContaining(file + ", " + message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            string        | 12                  | string        | 12
            int           | 007                 | int           | 7
            decimal(12,2) | 1.500               | decimal(12,2) | 1.50
            double        | 0.1                 | double        | 0.1
            boolean       | TRUE                | boolean       | true
            timestamp     | 2024-01-01 10:00:00 | timestamp_ntz | 2024-01-01T10:00
            """)
    void takesDeclaredTypes(String declared, String text, String type, String value) throws IOException {
        Dataset<Row> rows = open(declaring("PRICE", declared, text)).rows();
        assertThat(types(rows)).containsExactly(type);
        assertThat(lines(rows)).containsExactly(value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            decimal(12,2) | 1.005
            decimal(3,2)  | 10
            int           | 2147483648
            long          | 1.5
            date          | 31/04/2024
            timestamp     | noon
            """)
    void refusesAValueThatDoesNotFitItsType(String type, String text) throws IOException {
        Source source = declaring("price", type, text);
        assertThatThrownBy(() -> open(source))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("sales.csv, line 2: '" + text + "' in column 'price'");
    }

    @Test
    void refusesUnknownNamesInTypes() {
        assertThatThrownBy(() -> open(declaring("prize", "int", "1")))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContainingAll("prize", "price");
        assertThatThrownBy(() -> open(declaring("price", "strin", "1")))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContainingAll("unknown type 'strin'", "string");
    }

    @Test
    void takesADelimiterAndNoUnknownOption() throws IOException {
        String path = file("a;b\n1,5;2\n").toString();
        Source semicolons = new Source("Sales", path, null, Map.of("delimiter", ";"), Map.of(), Position.NONE);
        assertThat(lines(open(semicolons).rows())).containsExactly("1.5|2");
        assertThatThrownBy(() -> open(new Source("Sales", path, null, Map.of("mode", "x"), Map.of(), Position.NONE)))
                .isInstanceOf(DefinitionException.class)
                .hasMessageContaining("'mode'");
    }

    @Test
    void infersOverAllFilesAndHoldsThemToOneHeader() throws IOException {
        save(folder.resolve("1.csv"), "a,b\n1,2\n");
        save(folder.resolve("2.csv"), "A,B\n1.5,x\n");
        assertThat(lines(read(folder))).containsExactly("1.0|2", "1.5|x");
        save(folder.resolve("3.csv"), "b;a\n1;2\n");
        assertThat(lines(read(folder))).endsWith("2.0|1");
        save(folder.resolve("3.csv"), "a,c\n1,2\n");
        assertThatThrownBy(() -> read(folder)).isInstanceOf(DataException.class).hasMessageContaining("3.csv");
    }

    @Test
    void cutsALargeFileAndSeesItsLastRow() throws IOException {
        SourceTable table = open(source(file("n,text\n" + "1,ééééééééééé\n".repeat(200_000) + "0.5,x\n")));
        assertThat(table.rows().rdd().getNumPartitions()).isEqualTo(2);
        assertThat(table.estimatedRows().getAsLong()).isEqualTo(200_001);
        assertThat(lines(table.rows().agg(sum("n")))).containsExactly("200000.5");
    }

    @Test
    void neverCutsInsideQuotes() throws IOException {
        Path file = file("n,text\n1,\"" + "7,looks like a row\n".repeat(300_000) + "7,end\"\n2,x\n");
        assertThat(lines(read(file).select("n"))).containsExactly("1", "2");
    }

    @Test
    void givesTheTrueLineOfAFaultInALargeFile() throws IOException {
        Path file = file("n,text\n" + "1,twenty-two characters\n".repeat(200_000) + "2\n");
        assertThatThrownBy(() -> read(file)).isInstanceOf(DataException.class).hasMessageContaining("line 200002:");
    }

    @Test
    void givesTheTrueLineOfAnUnreadableValueInALargeFile() throws IOException {
        SourceTable table =
                open(source(file("n,text\r\n" + "1,twenty-two characters\r\n".repeat(200_000) + "x,y\r\n")));
        assertThatThrownBy(() -> table.notes().check("n", ColumnNotes.Need.NUMBERS))
                .hasMessageContaining("line 200002: 'x'");
    }

    private Path file(String text) throws IOException {
        return save(folder.resolve("sales.csv"), text);
    }

    private Source declaring(String column, String type, String value) throws IOException {
        String path = file("price\n" + value + "\n").toString();
        return new Source("Sales", path, null, Map.of(), Map.of(name(column), name(type)), Position.NONE);
    }
}
