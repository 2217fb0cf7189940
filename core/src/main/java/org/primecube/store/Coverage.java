package org.primecube.store;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.primecube.io.scan.DataFile;
import org.primecube.store.Manifest.Segment;
import org.primecube.store.Manifest.Stamp;

/**
 * Which fact files a manifest's segments still cover, given the files as they are now.
 *
 * @param current the segments whose files are all unchanged
 * @param rest the fact files that those do not cover
 * @param stale how many files of the other segments have changed or gone
 */
record Coverage(List<Segment> current, Map<DataFile, Stamp> rest, int stale) {
    static Coverage of(List<Segment> built, List<DataFile> files, Stamps stamps) {
        Map<DataFile, Stamp> rest = new LinkedHashMap<>();
        files.forEach(file -> rest.put(file, stamps.of(file)));
        Set<Stamp> present = new HashSet<>(rest.values());
        List<Segment> current = built.stream()
                .filter(segment -> present.containsAll(segment.files()))
                .toList();
        rest.values()
                .removeAll(current.stream()
                        .flatMap(segment -> segment.files().stream())
                        .collect(Collectors.toSet()));
        return new Coverage(current, rest, (int) built.stream()
                .flatMap(segment -> segment.files().stream())
                .filter(stamp -> !present.contains(stamp))
                .count());
    }

    Set<Integer> numbers() {
        return current.stream().map(Segment::number).collect(Collectors.toSet());
    }
}
