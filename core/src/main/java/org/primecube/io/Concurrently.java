package org.primecube.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Makes calls to a file system on several threads, since each call to a remote store is a wait. */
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
        ExecutorService threads = Executors.newFixedThreadPool(Math.min(items.size(), MOST_THREADS));
        try {
            List<R> results = new ArrayList<>();
            for (Future<R> result : items.stream()
                    .map(item -> threads.submit(() -> call.on(item)))
                    .toList()) {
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
