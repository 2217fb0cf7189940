package org.primecube.bench;

import static org.primecube.bench.CountingFileSystem.LISTINGS;
import static org.primecube.bench.CountingFileSystem.OPENS;

import java.util.LinkedHashMap;
import java.util.Map;

/** What the {@link CountingFileSystem} counted in the last timed run of each query by each contender on this process's Spark. */
final class FileCalls {
    private static final String LINE = "%-44s %16s %16s%n";

    private final Map<String, String> lines = new LinkedHashMap<>();

    double time(Contender contender, Query query) {
        LISTINGS.reset();
        OPENS.reset();
        double seconds = contender.time(query);
        if (contender instanceof SparkContender) {
            String title = query.name() + ": " + contender.name();
            lines.put(title, String.format(LINE, title, LISTINGS.summary(), OPENS.summary()));
        }
        return seconds;
    }

    void print() {
        if (!lines.isEmpty()) {
            System.out.printf("%n" + LINE, "calls in all (outside task threads)", "listings", "opens");
            lines.values().forEach(System.out::print);
        }
    }
}
