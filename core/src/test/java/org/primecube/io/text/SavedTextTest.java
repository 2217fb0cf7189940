package org.primecube.io.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.open;
import static org.primecube.io.Fixtures.read;
import static org.primecube.io.Fixtures.save;
import static org.primecube.io.Fixtures.source;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.Cubes;
import org.primecube.DataException;
import org.primecube.ModelBuilder;
import org.primecube.TestSpark;

/** Text files as people save them. In the tables, ¶ is a line end and → a tab. */
class SavedTextTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            city;price¶Zürich;1234,5¶NA;7#
            city→price¶Zürich→1234.5¶NA→7#
            city|price¶Zürich|1234.5¶NA|7#
            sep=;¶city;price¶Zürich;1.234,5¶NA;7#
            CITY , price ¶ Zürich, "1,234.5" ¶"NA", 7#
            Sales, by city, in 2024¶¶city,price¶Zürich,1234.5¶NA,7#
            "Sales" report¶city,price¶Zürich,1234.5¶NA,7#
            Sales;¶Exported;2024-01-31¶;¶city;price¶Zürich;1 234,5¶;¶   ¶NA;7¶;¶#
            city,price¶Zürich,1234.5,¶NA,7,#
            city,price¶Zürich,1234.5¶city,price¶NA,7#
            city,price¶Zu\u0308rich,1.2345e3¶NA,7#
            by,Ann¶city,price¶Zürich,1234.5¶NA,7# header_row=2
            city,price¶Zürich,1234.5¶NA,7¶(2 rows)¶# footer_rows=1
            city,price¶Zürich,1234.5¶NA,7¶Total,1241.5# totals=skip
            city,price¶'Zürich',1234.5¶NA,7# quote='
            """)
    void findsTheTable(String text, String options) throws IOException {
        Dataset<Row> rows =
                open(source(file(text), options == null ? "" : options)).rows();
        assertThat(lines(rows.select("city", "price"))).containsExactly("Zürich|1234.5", "NA|7.0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32BE-BOM", "windows-1252"})
    void findsTheEncodingAlsoInsideGzip(String encoding) throws IOException {
        Path file = folder.resolve("sales.TSV.gz");
        try (OutputStream output = new GZIPOutputStream(Files.newOutputStream(file))) {
            output.write(
                    "city\tprice\rSão João – €\t1\rCafé".concat("\t2\ré\t3").getBytes(Charset.forName(encoding)));
        }
        assertThat(lines(read(file).select("city"))).containsExactly("São João – €", "Café", "é");
    }

    @Test
    void readsAWesternLetterAtTheVeryEnd() throws IOException {
        assertThat(lines(read(
                        Files.writeString(folder.resolve("a.csv"), "n,city\n1,Café", StandardCharsets.ISO_8859_1))))
                .containsExactly("1|Café");
    }

    @Test
    void asksForACodePageThatIsNotWestern() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "city\nМосква\n", Charset.forName("windows-1251"));
        assertThatThrownBy(() -> read(file)).isInstanceOf(DataException.class).hasMessageContaining("{encoding:");
        assertThat(lines(open(source(file, "encoding=windows-1251")).rows())).containsExactly("Москва");
    }

    @Test
    void asksForAnAsianCodePageThatIsPartlyUtf8ByChance() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "city\n柜吭烩芳\n", Charset.forName("GBK"));
        assertThatThrownBy(() -> read(file)).isInstanceOf(DataException.class).hasMessageContaining("{encoding:");
    }

    @Test
    void refusesAGzipThatIsCutShort() throws IOException {
        Path file = folder.resolve("sales.csv.gz");
        try (OutputStream output = new GZIPOutputStream(Files.newOutputStream(file))) {
            output.write("a\n1\n2\n".getBytes(StandardCharsets.UTF_8));
        }
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 9));
        assertThatThrownBy(() -> read(file)).isInstanceOf(DataException.class).hasMessageContaining("cut short");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            1,234.5¶1,234¶1,23,456              # 1234.5 1234.0 123456.0 #
            1.234,5¶1.234                       # 1234.5 1234.0 #
            1,234¶1,234,567                     # 1234 1234567 #
            0,125¶1,250                         # 0.125 1.250 #
            1'234.5¶1\u202F234                  # 1234.5 1234.0 #
            (1.5)¶2.5-¶\u22123.5¶+4.5           # -1.5 -2.5 -3.5 4.5 #
            1¶NA¶n/a¶NULL¶-¶\\N¶NaN             # 1 null null null null null null #
            x¶NA¶NULL¶\\N                       # x NA NULL null #
            1¶-999¶x                            # 1 null null # missing=-999,x
            1,234                               # 1234 # decimal=point
            1,234                               # 1.234 # decimal=comma
            03/04/2024¶13/04/2024               # 2024-04-03 2024-04-13 #
            3/4/2024¶4/13/2024¶n/a              # 2024-03-04 2024-04-13 null #
            3.4.2024¶13.4.2024                  # 2024-04-03 2024-04-13 #
            1/31/24                             # 2024-01-31 #
            2024/4/3¶3 Apr 2024¶03-APR-24¶Wednesday, April 3rd, 2024 # 2024-04-03 2024-04-03 2024-04-03 2024-04-03 #
            1/31/2024 12:05 AM¶1/31/2024 1:05:09 PM # 2024-01-31T00:05 2024-01-31T13:05:09 #
            03/04/2024                          # 2024-03-04 # date_order=mdy
            1.2.10¶1.2.11                       # 1.2.10 1.2.11 #
            """)
    void readsValues(String values, String expected, String options) throws IOException {
        Path file = file("n;x¶1;" + values.replace("¶", "¶1;"));
        assertThat(lines(open(source(file, options == null ? "" : options))
                        .rows()
                        .select("x")))
                .containsExactly(expected.split(" ", -1));
    }

    @Test
    void letsOtherColumnsSettleANotation() throws IOException {
        assertThat(lines(read(file("a;b;c;d¶1.200;19,99;03/04/2024;13/04/2024"))))
                .containsExactly("1200|19.99|2024-04-03|2024-04-13");
        assertThat(lines(read(file("a,b¶\"1,200\",19.99")))).containsExactly("1200|19.99");
        assertThat(lines(read(file("a,b¶1.200,x")))).containsExactly("1.200|x");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            day,n¶2024-01-01,"1,234"                  # line 2: '1,234' in column 'n' is ambiguous # decimal: comma
            day;n¶2024-01-01;1.234                    # line 2: '1.234' in column 'n' is ambiguous # decimal: point
            day,n¶01/01/2024,1¶03/04/2024,1           # line 3: '03/04/2024' in column 'day' is ambiguous # date_order: dmy
            day,n¶31/01/24,1                          # '31/01/24' in column 'day' is ambiguous # date_order: ymd
            day,n¶13/01/2024,1¶01/13/2024,1           # line 3: # in column 'day' is not a date
            day,n¶2024-01-01,1¶2024-02-30,1           # line 3: '2024-02-30' in column 'day' # not a date
            day,n¶2024-01-01,about 3¶2024-01-02,1     # line 2: 'about 3' in column 'n' # not a number
            day,n¶2024-01-01,1.5¶2024-01-02,"2,5"     # in column 'n' # not a number
            day,n¶2024-01-01,$3                       # line 2: '$3' in column 'n' # not a number
            day,n¶2024-01-01,007                      # line 2: '007' in column 'n' # declare its type
            day,n¶2024-01-01,3¶Total,3                # line 3: the row 'Total,3' # totals: skip
            day,n¶2024-01-01,3¶,¶Source: the ledger,¶Not audited,  # line 4: # footer_rows: 2
            day,n,m¶2024-01-01,1,2¶2024-01-01,1,5,¶2024-01-02,1,2 # line 3: # goes on after
            """)
    void refusesWhatAModelNeedsAndCannotBeRead(String text, String place, String advice) throws IOException {
        Path file = file(text);
        assertThatThrownBy(() -> total(file))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll(file.toString(), place, advice);
    }

    @Test
    void overlooksFaultsInColumnsThatAModelDoesNotName() throws IOException {
        assertThat(total(file("day,n,born,size¶2024-01-01,2,03/04/2024,\"1,234\"")))
                .containsExactly("2024|2");
    }

    @Test
    void sumsAColumnWithNoValues() throws IOException {
        assertThat(total(file("day,n¶2024-01-01,"))).containsExactly("2024|null");
        assertThat(total(file("day,n¶"))).isEmpty();
    }

    @Test
    void keepsANameThatOnlyStartsLikeTotals() throws IOException {
        assertThat(lines(read(file("firm,n¶Total Energies,3¶Summer,4"))))
                .containsExactly("Total Energies|3", "Summer|4");
        assertThat(lines(open(source(file("firm,n¶Total,3"), "totals=keep")).rows()))
                .containsExactly("Total|3");
    }

    @Test
    void readsBackslashesAndBareQuotesWhenTold() throws IOException {
        assertThat(lines(
                        open(source(file("a,b¶\"x \\\"y\\\"\",1"), "escape=\\")).rows()))
                .containsExactly("x \"y\"|1");
        assertThat(lines(open(source(file("a→b¶\"x\" y→1"), "quote=none")).rows()))
                .containsExactly("\"x\" y|1");
    }

    private static List<String> total(Path file) {
        ModelBuilder model = new ModelBuilder()
                .calendar("Time")
                .cube(
                        "Sales",
                        cube -> cube.source(file.toString())
                                .dimension("Time", "day")
                                .measure("n", "sum(n * 1)"));
        try (Cubes cubes = Cubes.loader(TestSpark.session()).load(model)) {
            return lines(cubes.query("Sales | by Time.Year"));
        }
    }

    private Path file(String text) throws IOException {
        return save(folder.resolve("sales.csv"), text.replace("¶", "\r\n").replace('→', '\t'));
    }
}
