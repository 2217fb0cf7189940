package org.primecube.spark.kernel.aggregate;

/**
 * Tells when a task's hash table no longer pays: it has left the processor's cache, and rows still bring it new entries at a rate which
 * shows that it would grow far larger. From then on it is emptied while it is in the cache, and the merge unites what repeats.
 */
final class Churn {
    /** So many entries stay in the cache. */
    static final int CACHED = 1 << 16;

    private static final int ROWS_TO_JUDGE_BY = 1 << 15;

    /** An emptied table is allowed to grow again after so many rounds, in case the rows have changed. */
    private static final int ROUNDS_UNJUDGED = 64;

    private final double mostEntries;
    private final double leastRate;
    private long rows;
    private long fresh;
    private int known;
    private int roundsLeft;

    /**
     * @param mostEntries how many values, if all are equally likely, are still worth holding
     * @param leastRate the share of rows with a new entry below which a table of any size is worth holding
     */
    private Churn(double mostEntries, double leastRate) {
        this.mostEntries = mostEntries;
        this.leastRate = leastRate;
    }

    static Churn ofTexts() {
        return new Churn(450_000, 0.15);
    }

    /** Finding a group misses the cache less often than finding a text does. */
    static Churn ofGroups() {
        return new Churn(1_000_000, 0.4);
    }

    /** Notes some more rows, and says whether the table is to be emptied now. It may always have {@code least} entries. */
    boolean isFull(int moreRows, int entries, int least) {
        return isFull(moreRows, entries - known, entries, least);
    }

    /** As above, where so many of the rows have come to entries that are new. Sorted rows all do, however few entries they make. */
    boolean isFull(int moreRows, int moreFresh, int entries, int least) {
        rows += moreRows;
        fresh += moreFresh;
        known = entries;
        if (roundsLeft == 0 && rows >= ROWS_TO_JUDGE_BY) {
            double rate = (double) fresh / (double) rows;
            roundsLeft =
                    entries >= CACHED && rate > Math.max(leastRate, 1 - entries / mostEntries) ? ROUNDS_UNJUDGED : 0;
            fresh = 0;
            rows = 0;
        }
        if (roundsLeft == 0 || entries < Math.max(CACHED, least)) {
            return false;
        }
        roundsLeft--;
        known = 0;
        fresh = 0;
        rows = 0;
        return true;
    }
}
