package org.primecube.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.cli.console.Streams;

/**
 * Runs each {@code $ bin/primecube} command in the console blocks of the README and the docs, on a copy of the data, and compares what it
 * prints. A line that is only {@code …} stands for any lines.
 */
class ExamplesTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```console\n(.*?)^```");
    private static final String WORD = "(?:\"[^\"]*+\"|'[^']*+'|[^\\s\"'\\\\])++";
    private static final Pattern EXAMPLE = Pattern.compile("(?s)\\$ bin/primecube((?: |\\\\\n|" + WORD + ")*+)\n(.*)");
    private static final SparkHost HOST = new SparkHost();

    @TempDir
    static Path copy;

    @BeforeAll
    static void copyData() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT.resolve("data"))) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(ROOT.relativize(file)));
            }
        }
    }

    @AfterAll
    static void stopSpark() {
        HOST.close();
    }

    @TestFactory
    List<DynamicTest> examples() throws IOException {
        List<Path> pages = new ArrayList<>(List.of(ROOT.resolve("README.md")));
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            docs.filter(page -> page.toString().endsWith(".md")).sorted().forEach(pages::add);
        }
        List<DynamicTest> tests = new ArrayList<>();
        for (Path page : pages) {
            BLOCK.matcher(Files.readString(page))
                    .results()
                    .flatMap(block -> Stream.of(block.group(1).split("(?m)^(?=\\$ )", -1)))
                    .filter(example -> example.startsWith("$ bin/primecube"))
                    .forEach(example -> tests.add(DynamicTest.dynamicTest(
                            page.getFileName() + ": "
                                    + example.lines().findFirst().orElseThrow(),
                            () -> check(example))));
        }
        assertThat(tests).isNotEmpty();
        return tests;
    }

    private static void check(String example) {
        Matcher parts = EXAMPLE.matcher(example);
        assertThat(parts.matches())
                .as("a command with closed quotes: %s", example)
                .isTrue();
        List<String> words = Pattern.compile(WORD)
                .matcher(parts.group(1))
                .results()
                .map(MatchResult::group)
                .toList();
        assertThat(words).as("an example has no pipe or redirection").noneMatch(word -> word.matches("([|;&<]|2?>).*"));

        StringWriter terminal = new StringWriter();
        int status = Main.execute(
                new Streams(InputStream.nullInputStream(), terminal, new PrintWriter(terminal)),
                HOST,
                words.stream()
                        .map(word -> inCopy(word.replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2")))
                        .toArray(String[]::new));
        String printed = terminal.toString()
                .replaceAll("(file:/*)?" + Pattern.quote(copy + "/"), "")
                .stripTrailing();
        String expected = parts.group(2).stripTrailing();
        if (expected.lines().anyMatch(ExamplesTest::isGap)) {
            assertThat(printed + "\n")
                    .matches(expected.lines()
                            .map(line -> isGap(line) ? "(?s:.*?)" : Pattern.quote(line + "\n"))
                            .collect(joining()));
        } else {
            assertThat(printed).isEqualTo(expected);
        }
        assertThat(status == 0).as("status %d", status).isEqualTo(!expected.contains("error"));
    }

    private static boolean isGap(String line) {
        return line.strip().equals("…");
    }

    /** The examples are run from the project's root, and a JVM cannot change its working directory. */
    private static String inCopy(String argument) {
        return argument.replaceAll("(^|(?<=write '))(?=data/|out/)", Matcher.quoteReplacement(copy + "/"));
    }
}
