package org.primecube.store;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import org.primecube.io.scan.DataFile;

/** The fact files that a build could not read in full. A script that is served does not open them, so the manifest keeps their names for its warning. */
final class SkippedFacts {
    private static final String MARK = "primecube.skipped";

    private SkippedFacts() {}

    /**
     * The schema that a build records once it has read its files.
     *
     * @param base the manifest whose current segments the build keeps
     */
    static StructType marked(StructType schema, CubeStore store, Optional<Manifest> base, Coverage coverage) {
        String[] names = Stream.concat(
                        base.stream().flatMap(manifest -> of(store, manifest, coverage).stream()),
                        coverage.rest().keySet().stream().filter(store.cache::hasSkipped))
                .map(file -> name(store, file))
                .sorted()
                .toArray(String[]::new);
        return names.length == 0 ? schema : SchemaMarks.with(schema, marks -> marks.putStringArray(MARK, names));
    }

    /** Those of them that the manifest's current segments stand for. */
    static List<DataFile> of(CubeStore store, Manifest manifest, Coverage coverage) {
        Metadata marks = ((StructType) DataType.fromJson(manifest.facts().schema())).fields()[0].metadata();
        if (!marks.contains(MARK)) {
            return List.of();
        }
        Set<String> names = Set.copyOf(List.of(marks.getStringArray(MARK)));
        return store.files().stream()
                .filter(file -> !coverage.rest().containsKey(file) && names.contains(name(store, file)))
                .toList();
    }

    private static String name(CubeStore store, DataFile file) {
        return store.stamps.name(URI.create(file.uri()));
    }
}
