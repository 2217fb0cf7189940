package org.primecube.engine;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.primecube.CubeException;
import org.primecube.io.scan.SampleMismatch;
import org.primecube.model.CubeSchema;
import org.primecube.script.UnknownName;
import org.primecube.spark.source.HeldTables;
import org.primecube.spark.source.SourceCache;

/** Runs work on two hopes: that a few of a cube's files stand for all, and that a table of few rows fits the driver. One that fails is given up for good. */
final class Attempts {
    private final SourceCache cache;
    private final Set<CubeSchema> maySample = ConcurrentHashMap.newKeySet();

    Attempts(SourceCache cache, List<CubeSchema> maySample) {
        this.cache = cache;
        this.maySample.addAll(maySample);
    }

    /** Runs the work until it ends with no hope that has failed. */
    <T> T run(Function<SourceCache, T> work) {
        while (true) {
            SourceCache view = cache.sampling(maySample);
            try {
                return work.apply(view);
            } catch (Exception fault) {
                // Spark throws checked exceptions that it does not declare.
                if (!learnsFrom(fault, view)) {
                    throw fault;
                }
            }
        }
    }

    /** Whether a fault of work in this view is that of a hope, which the next attempt will be without. */
    boolean learnsFrom(Exception fault, SourceCache view) {
        for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
            if (cause instanceof HeldTables.TooWide) {
                return true;
            }
            if (cause instanceof SampleMismatch && !view.sampled().isEmpty()) {
                maySample.removeAll(view.sampled());
                return true;
            }
        }
        return false;
    }

    /** Binds names in a view. A fault other than a typo may be the sample's, since other files may have the column, or have it in another type. */
    static <T> T binding(SourceCache view, Supplier<T> bind) {
        try {
            return bind.get();
        } catch (CubeException fault) {
            throw view.sampled().isEmpty() || UnknownName.isTypo(fault)
                    ? fault
                    : SampleMismatch.of(view.sampled(), fault);
        }
    }
}
