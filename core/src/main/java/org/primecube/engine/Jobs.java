package org.primecube.engine;

import java.util.Iterator;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;

/** Runs the Spark jobs of a statement, with its text as their description. The caller's description is put back. */
record Jobs(SparkContext context, String statement) {
    private static final String DESCRIPTION = "spark.job.description";

    /** The most characters of a description. Every task carries it, and a statement may hold a list of 100,000 values. */
    private static final int LONGEST = 500;

    Jobs {
        statement = statement.length() > LONGEST ? statement.substring(0, LONGEST) + "..." : statement;
    }

    <T> T run(Supplier<T> action) {
        String before = context.getLocalProperty(DESCRIPTION);
        context.setLocalProperty(DESCRIPTION, statement);
        try {
            return Faults.unwrapped(action);
        } finally {
            context.setLocalProperty(DESCRIPTION, before);
        }
    }

    /** Describes the jobs of an iterator that starts one for each partition as it comes to it. {@code atEnd} runs when it has no more rows. */
    <T> Iterator<T> iterate(Supplier<Iterator<T>> start, Runnable atEnd) {
        Iterator<T> items = run(start);
        return new Iterator<>() {
            private boolean ended;

            @Override
            public boolean hasNext() {
                return !ended
                        && run(() -> {
                            boolean more = items.hasNext();
                            if (!more) {
                                ended = true;
                                atEnd.run();
                            }
                            return more;
                        });
            }

            @Override
            public T next() {
                return run(items::next);
            }
        };
    }
}
