package org.primecube.spark;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.primecube.TestSpark;
import org.primecube.conformance.Answers;
import org.primecube.conformance.Setup;

/** An {@code in} list of 100,000 values. The facts are numbered from 0 to 2999, and each list stands for the even numbers. */
@Tag("slow")
class LongListsTest {
    private static final int VALUES = 100_000;
    private static final List<String> EVEN = List.of("1500", "2248500");
    private static final List<String> ODD = List.of("1500", "2250000");

    @TempDir
    static Path folder;

    @BeforeAll
    static void write() throws IOException {
        TestSpark.session()
                .range(0, 3000, 1, 2)
                .selectExpr("id", "concat('c', id) AS code", "date_add(date'2000-01-01', int(id)) AS day")
                .write()
                .parquet(folder.resolve("facts").toString());
        TestSpark.session()
                .range(0, 2 * VALUES, 1, 2)
                .selectExpr("id", "concat('n', id) AS name")
                .write()
                .parquet(folder.resolve("items").toString());
        Files.writeString(folder.resolve("model.yaml"), """
                dimensions:
                  Time: calendar
                  Item: {source: items, levels: {Id: id, Name: name}}
                cubes:
                  C:
                    source: facts
                    dimensions: {Item: id, Time: day, Code: code}
                    measures: {n: count(*), amount: sum(id)}
                  Listed:
                    source: facts
                    measures:
                      n: count(if(id in LIST, 1, null))
                      amount: sum(if(code in CODES, id, 0))
                """.replace("LIST", list(String::valueOf))
                .replace("CODES", list(number -> "'c" + number + "'")));
    }

    private static String list(IntFunction<String> value) {
        return IntStream.range(0, VALUES)
                .map(index -> 2 * index)
                .mapToObj(value)
                .collect(joining(",", "(", ")"));
    }

    static Stream<Arguments> tests() {
        return Stream.of(Setup.KERNEL, Setup.PLAIN, Setup.LARGE)
                .flatMap(setup -> Stream.of("Item", "Item.Name", "Time", "Code", "amount", "amount / 2")
                        .map(subject -> Arguments.of(setup, subject)));
    }

    @ParameterizedTest
    @MethodSource("tests")
    void dices(Setup setup, String subject) {
        String list = list(number -> switch (subject) {
            case "Item.Name" -> "'n" + number + "'";
            case "Time" -> "'" + LocalDate.of(2000, 1, 1).plusDays(number) + "'";
            case "Code" -> "'c" + number + "'";
            case "amount / 2" -> String.valueOf(number / 2);
            default -> String.valueOf(number);
        });
        assertThat(setup.results(
                        folder.resolve("model.yaml"),
                        "C | dice " + subject + " in " + list + " | by all; C | dice " + subject + " not in " + list
                                + " | by all"))
                .flatExtracting(result -> Answers.of(result))
                .containsExactly(EVEN, ODD);
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "PLAIN"})
    void modelMeasures(Setup setup) {
        assertThat(Answers.of(setup.result(folder.resolve("model.yaml"), "Listed")))
                .containsExactly(EVEN);
    }
}
