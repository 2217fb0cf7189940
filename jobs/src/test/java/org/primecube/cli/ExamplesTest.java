package org.primecube.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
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
 * Runs the commands in the console blocks of the README and the docs, in order and on a copy of the data, and compares what they print. A line
 * that is only {@code …} stands for any lines. Beside {@code bin/primecube}, a page may use {@code mkdir -p}, and {@code cat} to show or write a
 * file. {@code -Dexamples=REGEX} picks pages by name.
 */
class ExamplesTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```console\n(.*?)^```");
    private static final String WORD = "(?:\"[^\"]*+\"|'[^']*+'|[^\\s\"'\\\\])++";
    private static final Pattern EXAMPLE = Pattern.compile("(?s)\\$ bin/primecube((?: |\\\\\n|" + WORD + ")*+)\n(.*)");
    private static final Pattern MKDIR = Pattern.compile("\\$ mkdir -p (out/\\S+)\n");
    private static final Pattern SHOW = Pattern.compile("(?s)\\$ cat ((?:data|out)/\\S+)\n(.*)");
    private static final Pattern WRITE = Pattern.compile("(?s)\\$ cat (>>?) (out/\\S+) <<'END'\n(.*\n)END\n");
    private static final Pattern FAILURE = Pattern.compile("(?<!\\b0 )error");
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
        Pattern wanted = Pattern.compile(System.getProperty("examples", ""));
        pages.removeIf(page -> !wanted.matcher(page.getFileName().toString()).find());
        List<DynamicTest> tests = new ArrayList<>();
        for (Path page : pages) {
            BLOCK.matcher(Files.readString(page))
                    .results()
                    .flatMap(block -> Stream.of(block.group(1).split("(?m)^(?=\\$ )", -1)))
                    .filter(example -> example.matches("(?s)\\$ (bin/primecube|mkdir |cat ).*"))
                    .forEach(example -> tests.add(DynamicTest.dynamicTest(
                            page.getFileName() + ": "
                                    + example.lines().findFirst().orElseThrow(),
                            () -> check(example))));
        }
        assertThat(tests).isNotEmpty();
        return tests;
    }

    private static void check(String example) throws IOException {
        Matcher mkdir = MKDIR.matcher(example);
        Matcher show = SHOW.matcher(example);
        Matcher write = WRITE.matcher(example);
        if (mkdir.matches()) {
            Files.createDirectories(copy.resolve(mkdir.group(1)));
        } else if (show.matches()) {
            compare(Files.readString(copy.resolve(show.group(1))), show.group(2));
        } else if (write.matches()) {
            Files.writeString(
                    copy.resolve(write.group(2)),
                    inCopy(write.group(3)),
                    StandardOpenOption.CREATE,
                    write.group(1).equals(">") ? StandardOpenOption.TRUNCATE_EXISTING : StandardOpenOption.APPEND);
        } else {
            run(example);
        }
    }

    private static void run(String example) throws IOException {
        Matcher parts = EXAMPLE.matcher(example);
        assertThat(parts.matches())
                .as("a command with closed quotes: %s", example)
                .isTrue();
        List<String> all = Pattern.compile(WORD)
                .matcher(parts.group(1))
                .results()
                .map(MatchResult::group)
                .toList();
        int arrow = all.size() - 2;
        boolean redirected =
                arrow >= 0 && all.get(arrow).equals(">") && all.get(arrow + 1).startsWith("out/");
        List<String> words = redirected ? all.subList(0, arrow) : all;
        assertThat(words)
                .as("an example has no pipe, and no redirection but a last `> out/FILE`")
                .noneMatch(word -> word.matches("([|;&<]|2?>).*"));

        StringWriter terminal = new StringWriter();
        StringWriter output = redirected ? new StringWriter() : terminal;
        int status = Main.execute(
                new Streams(InputStream.nullInputStream(), output, new PrintWriter(terminal)),
                HOST,
                words.stream()
                        .map(word -> inCopy(word.replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2")))
                        .toArray(String[]::new));
        if (redirected) {
            Files.writeString(copy.resolve(all.get(arrow + 1)), output.toString());
        }
        compare(terminal.toString(), parts.group(2));
        assertThat(status == 0)
                .as("status %d", status)
                .isEqualTo(!FAILURE.matcher(parts.group(2)).find());
    }

    private static void compare(String output, String shown) {
        String printed =
                output.replaceAll("(file:/*)?" + Pattern.quote(copy + "/"), "").stripTrailing();
        String expected = shown.stripTrailing();
        if (expected.lines().anyMatch(ExamplesTest::isGap)) {
            assertThat(printed + "\n")
                    .matches(expected.lines()
                            .map(line -> isGap(line) ? "(?s:.*?)" : Pattern.quote(line + "\n"))
                            .collect(joining()));
        } else {
            assertThat(printed).isEqualTo(expected);
        }
    }

    private static boolean isGap(String line) {
        return line.strip().equals("…");
    }

    /** The examples are run from the project's root, and a JVM cannot change its working directory. */
    private static String inCopy(String argument) {
        return argument.replaceAll("(^|(?<=write '))(?=data/|out/)", Matcher.quoteReplacement(copy + "/"));
    }
}
