package org.primecube.bench;

/** An engine in a race. It computes each result in full, and says how many seconds that took. */
interface Contender {
    String name();

    /** Drops the results. */
    double time(Query query);

    /** Keeps the results, and fails unless they are these answers. Comparing them is no part of the time. */
    double check(Query query, Answers answers);

    /** Collecting first keeps one contender's garbage out of the next one's time. */
    static double seconds(Runnable work) {
        System.gc();
        return elapsed(work);
    }

    /** The seconds of a warm-up, which is not worth a collection. */
    static double elapsed(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }
}
