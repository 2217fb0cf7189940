package org.primecube.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Objects;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.impl.exec.ExecTerminalProvider;
import org.jline.terminal.spi.SystemStream;

/**
 * The process's terminal, through {@code stty}. That needs no native library, which a relocated JLine could not load. The provider
 * is made here, because JLine would look it up under the name that it had before it was relocated.
 */
public final class Terminals {
    private Terminals() {}

    public static boolean isTerminal(SystemStream stream) {
        return new ExecTerminalProvider().isSystemStream(stream);
    }

    static Terminal open() throws IOException {
        System.setProperty(
                TerminalBuilder.PROP_REDIRECT_PIPE_CREATION_MODE,
                TerminalBuilder.PROP_REDIRECT_PIPE_CREATION_MODE_REFLECTION);
        return new ExecTerminalProvider()
                .sysTerminal(
                        "primecube",
                        Objects.requireNonNullElse(System.getenv("TERM"), Terminal.TYPE_DUMB),
                        /* ansiPassThrough= */ false,
                        UTF_8,
                        UTF_8,
                        UTF_8,
                        /* nativeSignals= */ true,
                        Terminal.SignalHandler.SIG_DFL,
                        /* paused= */ false,
                        SystemStream.Output);
    }
}
