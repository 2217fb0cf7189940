package org.primecube.spark.kernel.vector;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** The broadcasts of one query: those that a thread makes while it works for the query. */
public final class BroadcastScope {
    private static final ThreadLocal<@Nullable BroadcastScope> CURRENT = new ThreadLocal<>();

    private final Queue<Broadcast<?>> made = new ConcurrentLinkedQueue<>();

    public <T> T within(Supplier<T> work) {
        return in(this, work);
    }

    /** For work whose result outlives the query. Spark's cleaner drops its broadcasts once nothing refers to them. */
    public static <T> T outside(Supplier<T> work) {
        return in(null, work);
    }

    private static <T> T in(@Nullable BroadcastScope scope, Supplier<T> work) {
        BroadcastScope before = CURRENT.get();
        CURRENT.set(scope);
        try {
            return work.get();
        } finally {
            CURRENT.set(before);
        }
    }

    static <T> Broadcast<T> noted(Broadcast<T> broadcast) {
        BroadcastScope scope = CURRENT.get();
        if (scope != null) {
            scope.made.add(broadcast);
        }
        return broadcast;
    }

    /** Frees the broadcasts on the executors and the driver. No Dataset of the query can be run afterwards. */
    public void destroy() {
        for (Broadcast<?> broadcast = made.poll(); broadcast != null; broadcast = made.poll()) {
            broadcast.destroy();
        }
    }
}
