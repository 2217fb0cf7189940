package org.primecube.cli.console;

import java.time.Duration;
import java.util.Locale;
import java.util.function.Supplier;

/** Keeps the status line up to date while work goes on. Short work shows none. */
public final class Progress implements AutoCloseable {
    private static final Duration DELAY = Duration.ofSeconds(1);
    private static final Duration PERIOD = Duration.ofMillis(200);

    private final Screen screen;
    private final Supplier<String> state;
    private final long started = System.nanoTime();
    private final Thread eraser = new Thread(this::stop);
    private boolean stopped;

    private Progress(Screen screen, Supplier<String> state) {
        this.screen = screen;
        this.state = state;
    }

    public static Progress start(Screen screen, Supplier<String> state) {
        Progress progress = new Progress(screen, state);
        Runtime.getRuntime().addShutdownHook(progress.eraser);
        Thread ticker = new Thread(progress::tick, "primecube-progress");
        ticker.setDaemon(true);
        ticker.start();
        return progress;
    }

    private void tick() {
        try {
            Thread.sleep(DELAY.toMillis());
            while (!isStopped() && screen.showsStatus()) {
                draw();
                Thread.sleep(PERIOD.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean isStopped() {
        return stopped;
    }

    private synchronized void draw() {
        if (!stopped) {
            long seconds = Duration.ofNanos(System.nanoTime() - started).toSeconds();
            screen.status().draw(String.format(Locale.ROOT, "%d:%02d %s", seconds / 60, seconds % 60, state.get()));
        }
    }

    private synchronized void stop() {
        stopped = true;
        screen.status().erase();
    }

    @Override
    public void close() {
        stop();
        try {
            Runtime.getRuntime().removeShutdownHook(eraser);
        } catch (IllegalStateException ending) {
            // The process is on its way out, and the hook does no harm.
        }
    }
}
