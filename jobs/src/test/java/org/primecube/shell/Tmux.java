package org.primecube.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A real terminal that runs a Bash command, on a tmux server of its own. */
final class Tmux implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Path socket;

    /** The folder is its home and its working folder. */
    Tmux(Path folder, String command) throws IOException {
        this.socket = folder.resolve("tmux");
        run(
                "new-session",
                "-d",
                "-x",
                "100",
                "-y",
                "200",
                "-c",
                folder.toString(),
                "-e",
                "HOME=" + folder,
                "bash",
                "-c",
                command + "; echo status $?; read");
    }

    void type(String text) throws IOException {
        run("send-keys", "-l", text);
    }

    void press(String key) throws IOException {
        run("send-keys", key);
    }

    /** Waits until the screen's text ends in this, and returns it. */
    String await(String ending) throws IOException, InterruptedException {
        return awaitPattern(Pattern.quote(ending) + "\\z");
    }

    String awaitPattern(String regex) throws IOException, InterruptedException {
        Pattern pattern = Pattern.compile(regex);
        Instant deadline = Instant.now().plus(PATIENCE);
        String screen = "";
        while (!pattern.matcher(screen).find() && Instant.now().isBefore(deadline)) {
            Thread.sleep(100);
            screen = run("capture-pane", "-p").stripTrailing();
        }
        assertThat(screen).containsPattern(pattern);
        return screen;
    }

    private String run(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of("tmux", "-u", "-f", "/dev/null", "-S", socket.toString()));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.onExit().join().exitValue()).as(output).isZero();
        return output;
    }

    @Override
    public void close() throws IOException {
        run("kill-server");
    }
}
