package org.primecube.bench;

import java.util.Locale;

/** An engine that Primecube can be timed against. */
enum Peer {
    SPARK,
    DUCKDB,
    COMET;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
