package org.primecube.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.primecube.cli.Cli;
import org.primecube.cli.Cli.Outcome;

/** What the first release offered to programs and scripts is still there. The listings are its own: add to them, and take nothing out. */
class ReleasedInterfacesTest {
    static final Path RELEASED = Path.of("src/test/resources/released");

    @RegisterExtension
    static final Cli CLI = new Cli();

    /** Today's listing is left in {@code target}, for the next release to keep. */
    @Test
    void theJavaApiHasAllThatItHad() throws Exception {
        SortedSet<String> today = PublicApi.listing();
        Files.write(Path.of("target/api.txt"), today);
        List<String> released = Files.readAllLines(RELEASED.resolve("api.txt"));
        assertThat(released).contains("org.primecube.Cubes: class");
        assertThat(released.stream().filter(line -> !today.contains(line)))
                .as("removed or changed")
                .isEmpty();
    }

    /** A line is a command and its flags. One that takes a value ends in {@code =}. */
    @Test
    void eachCommandHasTheFlagsThatItHad() throws IOException {
        List<String> commands = Files.readAllLines(RELEASED.resolve("commands.txt"));
        assertThat(commands).isNotEmpty();
        for (String line : commands) {
            List<String> words = List.of(line.split(" ", -1));
            String command = words.get(0);
            Outcome help = command.equals("primecube") ? CLI.execute("--help") : CLI.execute(command, "--help");
            assertThat(help.status()).as(command).isZero();
            assertThat(help.output()).as(command).containsPattern("Usage: (primecube )?" + command);
            for (String flag : words.subList(1, words.size())) {
                assertThat(help.output())
                        .as(command)
                        .containsPattern(
                                "(?m)^ {2,6}(-\\w, )?" + Pattern.quote(flag) + (flag.endsWith("=") ? "" : "[ ,]"));
            }
        }
    }
}
