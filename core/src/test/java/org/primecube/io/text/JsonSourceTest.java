package org.primecube.io.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.read;
import static org.primecube.io.Fixtures.save;
import static org.primecube.io.Fixtures.types;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DataException;

class JsonSourceTest {
    @TempDir
    Path folder;

    @Test
    void keepsEveryDigitAndEveryKey() throws IOException {
        Dataset<Row> rows = read(save(folder.resolve("sales.jsonl"), """
                {"price": 12345678901234567.89, "zip": "1.10", "day": "2024-01-05", "at": {"city": "Z\\u00fcrich"}}

                {"PRICE": 1e-2, "zip": null, "tags": ["a", 1], "id": 9007199254740993}
                {"price": NaN}
                """));
        assertThat(rows.columns()).containsExactly("price", "zip", "day", "at.city", "tags", "id");
        assertThat(types(rows)).containsExactly("decimal(19,2)", "string", "date", "string", "string", "bigint");
        assertThat(lines(rows))
                .containsExactly(
                        "12345678901234567.89|1.10|2024-01-05|Zürich|null|null",
                        "0.01|null|null|null|[\"a\",1]|9007199254740993",
                        "null|null|null|null|null|null");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"{\"n\": 0.5, \"text\": \"some words\"}\n", "{\n\"n\": 0.5,\n\"text\": \"some words\"\n}\n"})
    void readsALargeFileHoweverItsLinesFall(String row) throws IOException {
        assertThat(lines(read(save(folder.resolve("a.json"), row.repeat(150_001)))
                        .selectExpr("sum(n)")))
                .containsExactly("75000.5");
    }

    @Test
    void readsOneArray() throws IOException {
        assertThat(lines(read(save(folder.resolve("a.json"), "\uFEFF[{\"n\": 1},\n{\"n\": \"2\"}]"))))
                .containsExactly("1", "2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"n": 2             | this is not JSON
            {"n": 2, "N": 3}    | the key 'N' is there twice
            7                   | a row is an object
            """)
    void refusesABrokenRow(String row, String message) throws IOException {
        Path file = save(folder.resolve("a.json"), "{\"n\": 1}\n" + row);
        assertThatThrownBy(() -> read(file))
                .isInstanceOf(DataException.class)
                .hasMessageContaining(file + ", line 2: " + message);
    }
}
