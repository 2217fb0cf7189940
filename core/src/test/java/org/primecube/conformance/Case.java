package org.primecube.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.primecube.DataException;
import org.primecube.DefinitionException;
import org.primecube.engine.Engine;
import org.primecube.engine.Result;
import org.primecube.script.Parser;

/**
 * A script and its right answer. In a file it is a line {@code == title}, the script, a line {@code ----}, and the result as CSV, where an
 * empty field is null and {@code ""} is empty text; or {@code error 2: word | word}. A line {@code model:} names the model of the cases below it. Rows may come in any
 * order unless the title has {@code [ordered]}. Numbers agree to 12 digits, or to the last under {@code [exact]}. A line
 * {@code warning: word | word} above the result expects the words in the run's warnings, and {@code warning: none} that it has none.
 */
public record Case(String title, Path model, String script, String expected) {
    public static final Path FOLDER = Path.of("src/test/resources/conformance");

    private static final String WARNING = "warning:";

    public static List<Case> read(String file) {
        Path path = FOLDER.resolve("cases").resolve(file + ".cases");
        List<Case> cases = new ArrayList<>();
        Path model = path;
        try {
            for (String block : Files.readString(path).split("(?m)^(?===\\s|model:)", -1)) {
                String[] parts = block.split("\n", 2);
                if (block.startsWith("model:")) {
                    model = path.resolveSibling(
                                    parts[0].substring("model:".length()).strip())
                            .normalize();
                } else if (block.startsWith("==")) {
                    String[] body = parts[1].split("\n----\n", 2);
                    cases.add(new Case(
                            file + ": " + parts[0].substring(3),
                            model,
                            body[0].strip(),
                            body[1].replaceAll("^\n+|\n+$", "")));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return cases;
    }

    public boolean isRefused() {
        return expected.startsWith("error ");
    }

    public void check(Setup setup) {
        if (isRefused()) {
            assertThatThrownBy(() -> setup.result(model, script).first(Integer.MAX_VALUE - 1))
                    .isInstanceOf(expected.startsWith("error 2") ? DefinitionException.class : DataException.class)
                    .message()
                    .satisfies(message -> assertHasWords(message, expected.split(":", 2)[1]));
            return;
        }
        if (!expected.startsWith(WARNING)) {
            checkRows(setup.result(model, script), expected);
            return;
        }
        // An engine gives each warning once, so this case needs one of its own.
        String[] parts = expected.substring(WARNING.length()).split("\n", 2);
        List<String> warnings = new CopyOnWriteArrayList<>();
        try (Engine engine = setup.engine(Setup.model(model), Map.of(), warnings::add)) {
            checkRows(engine.prepare(Parser.script("script", script)).get(0), parts[1]);
        }
        if (parts[0].strip().equals("none")) {
            assertThat(warnings).isEmpty();
        } else {
            assertHasWords(String.join("\n", warnings), parts[0]);
        }
    }

    private static void assertHasWords(String message, String words) {
        Arrays.stream(words.split("\\|", -1))
                .forEach(word -> assertThat(message).containsIgnoringCase(word.strip()));
    }

    private void checkRows(Result result, String table) {
        List<List<String>> lines = table.lines().map(Case::fields).toList();
        assertThat(result.columns().stream().map(Answers::field).toList()).isEqualTo(lines.get(0));
        Answers.assertSame(
                script,
                Answers.of(result),
                lines.subList(1, lines.size()),
                title.contains("[ordered]"),
                title.contains("[exact]") ? 0 : Answers.TOLERANCE);
    }

    static List<String> fields(String line) {
        Matcher field = Pattern.compile("(?:\"((?:[^\"]|\"\")*)\"|([^,]*)),").matcher(line + ",");
        return field.results()
                .map(match -> match.group(1) == null
                        ? match.group(2)
                        : Answers.field(match.group(1).replace("\"\"", "\"")))
                .toList();
    }
}
