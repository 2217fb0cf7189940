package org.primecube.store;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What one build of a cube committed. The components of these records are the keys of the manifest's JSON, so they are the store's format.
 *
 * @param source the signature of how the fact files are read
 * @param nextSegment a number that no segment has had
 */
record Manifest(
        int format,
        String source,
        Facts facts,
        int nextSegment,
        List<Segment> segments,
        List<Table> tables,
        List<Digest> digests) {
    static final int FORMAT = 1;

    /** The columns of the fact table in Spark's JSON, with the marks of their notes, and about how many rows it has. */
    record Facts(String schema, long rows) {}

    /** The fact files of one folder that one build read. Their states are kept apart from all others, and go stale together. */
    record Segment(int number, List<Stamp> files) {}

    /**
     * A source's file as it was when it was read.
     *
     * @param name relative to the store, where both are on one file system
     * @param tail a checksum of its last bytes on a local disk, where a copy can keep the time; 0 elsewhere
     */
    record Stamp(String name, long length, long modified, long tail) {}

    /**
     * An aggregate.
     *
     * @param parts rows with the column {@code segment}, which together cover each segment once
     * @param merged at most one part with no such column, which repeats the states of all its segments in fewer rows
     */
    record Table(String name, List<Column> columns, List<Part> parts, List<Part> merged) {}

    /** A column of an aggregate, which holds what is asked for if the signatures are equal. The type is in Spark's DDL. */
    record Column(String name, String type, String signature) {}

    record Part(List<Integer> segments, long rows, List<StoredFile> files) {
        long bytes() {
            return files.stream().mapToLong(StoredFile::length).sum();
        }
    }

    /** A Parquet file of the store, named from its cube's folder. The checksum is 0 where the file is too large to check at each run. */
    record StoredFile(String name, long length, long checksum) {}

    /** What stands for a dimension's table. The schema is in Spark's JSON. */
    record Digest(String signature, String schema, Part part) {}

    Optional<Table> table(String name) {
        return tables.stream().filter(table -> table.name().equals(name)).findFirst();
    }

    Optional<Digest> digest(String signature) {
        return digests.stream()
                .filter(digest -> digest.signature().equals(signature))
                .findFirst();
    }

    Stream<Part> parts() {
        return Stream.concat(
                tables.stream().flatMap(table -> Stream.concat(table.parts().stream(), table.merged().stream())),
                digests.stream().map(Digest::part));
    }
}
