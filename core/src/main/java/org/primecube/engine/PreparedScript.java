package org.primecube.engine;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.Output;
import org.primecube.spark.kernel.vector.BroadcastScope;
import org.primecube.spark.source.SourceCache;

/**
 * The results of one script, which share their passes and broadcasts. The broadcasts are freed once every result has been written or read.
 * The script is prepared again where a result is asked for after that, or where one of the {@link Attempts}' hopes fails.
 */
final class PreparedScript {
    /** One result, as one preparation has it. */
    record Part(Output output, Answer answer) {}

    /** @param uses those that have not ended. That of a Dataset which the caller holds never does. */
    private record Preparation(SourceCache view, List<Part> parts, BroadcastScope broadcasts, Set<Use> uses) {}

    /** One use of a result, during which its broadcasts stay. */
    final class Use {
        private final int index;
        private Preparation preparation;

        private Use(int index) {
            this.index = index;
            this.preparation = join(this);
        }

        /** Runs an action, and runs it again on a new preparation if a hope fails. It must leave nothing behind when it throws. */
        <T> T attempt(Function<Part, T> action) {
            while (true) {
                Part part = preparation.parts().get(index);
                try {
                    return preparation.broadcasts().within(() -> action.apply(part));
                } catch (Exception fault) {
                    // Spark throws checked exceptions that it does not declare.
                    if (!attempts.learnsFrom(fault, preparation.view())) {
                        throw fault;
                    }
                }
                drop(preparation);
                preparation = join(this);
            }
        }

        /** Ends a use that has only looked at the result. */
        void leave() {
            preparation.uses().remove(this);
        }

        /** Gives the warnings of a result that has been written or read, and ends the use. */
        void finish() {
            Preparation ran = preparation;
            attempt(part -> {
                // A warning may look at facts that the result did not. What the scans saw is then lost with their
                // preparation.
                if (!ran.view().equals(preparation.view())) {
                    part.answer().inOrder().takeAsList(1);
                }
                part.answer().hasRun();
                return part;
            });
            end(this);
        }
    }

    private final Attempts attempts;
    private final Function<SourceCache, List<Part>> prepare;
    private final Set<Integer> finished = new HashSet<>();
    private @Nullable Preparation current;

    PreparedScript(Attempts attempts, Function<SourceCache, List<Part>> prepare) {
        this.attempts = attempts;
        this.prepare = prepare;
    }

    synchronized List<Part> parts() {
        return current().parts();
    }

    Use use(int index) {
        return new Use(index);
    }

    private synchronized Preparation current() {
        if (current == null) {
            current = attempts.run(view -> {
                BroadcastScope broadcasts = new BroadcastScope();
                return new Preparation(
                        view, broadcasts.within(() -> prepare.apply(view)), broadcasts, ConcurrentHashMap.newKeySet());
            });
        }
        return current;
    }

    private synchronized Preparation join(Use use) {
        Preparation preparation = current();
        preparation.uses().add(use);
        return preparation;
    }

    /** Tasks of a failed job may still be reading its broadcasts, so those are left to Spark's cleaner. */
    private synchronized void drop(Preparation preparation) {
        if (current != null && current.view().equals(preparation.view())) {
            current = null;
        }
    }

    private synchronized void end(Use use) {
        Preparation preparation = use.preparation;
        use.leave();
        finished.add(use.index);
        if (finished.size() == preparation.parts().size() && preparation.uses().isEmpty()) {
            drop(preparation);
            preparation.broadcasts().destroy();
        }
    }
}
