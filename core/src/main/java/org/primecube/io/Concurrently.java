package org.primecube.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Makes calls that mostly wait, such as those to a remote file system, on several threads. */
public final class Concurrently {
    private static final int MOST_THREADS = 16;

    public interface Call<T, R> {
        R on(T item) throws IOException;
    }

    private Concurrently() {}

    /** The results in the order of the items. The fault of the first item that has one is thrown. */
    public static <T, R> List<R> map(List<T> items, Call<T, R> call) throws IOException {
        if (items.size() <= 1) {
            return items.isEmpty() ? List.of() : List.of(call.on(items.get(0)));
        }
        return map(items, call, MOST_THREADS, () -> {});
    }

    /** The same for one item or more, on at most so many new threads, while the caller's own thread runs {@code meanwhile}. */
    public static <T, R> List<R> map(List<T> items, Call<T, R> call, int mostThreads, Runnable meanwhile)
            throws IOException {
        ExecutorService threads = Executors.newFixedThreadPool(Math.min(items.size(), mostThreads));
        try {
            List<Future<R>> started = items.stream()
                    .map(item -> threads.submit(() -> call.on(item)))
                    .toList();
            meanwhile.run();
            List<R> results = new ArrayList<>();
            for (Future<R> result : started) {
                results.add(result.get());
            }
            return results;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException fault) {
                throw fault;
            }
            throw e.getCause() instanceof RuntimeException fault ? fault : new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        } finally {
            threads.shutdownNow();
        }
    }
}
