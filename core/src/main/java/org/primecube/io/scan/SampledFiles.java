package org.primecube.io.scan;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.primecube.io.scan.SourceFiles.Entry;

/**
 * A source of many files, of which a few stand for all.
 *
 * @param sample files from first to last
 * @param known all the files, or else all the partition folders of one depth, which have not been listed. A folder is among its own {@code folders}.
 * @param bytes about how large all the files are
 * @param contents lists folders. It gives only files or only folders, or throws a {@link SampleMismatch}.
 */
public record SampledFiles(SourceFiles sample, List<Entry> known, long bytes, UnaryOperator<List<Entry>> contents) {
    /** So many files or folders are all looked at, in about the time that a sample would take. */
    public static final int FEW = 16;

    public static final int SAMPLES = 5;

    /** A sample of files that have all been listed, if they are many. The largest is in it, since a small one says little of bytes a row. */
    public static Optional<SampledFiles> of(SourceFiles all) {
        List<Entry> files = all.files();
        if (files.size() <= FEW) {
            return Optional.empty();
        }
        Entry largest = largest(files);
        List<Entry> sample = IntStream.concat(
                        IntStream.range(0, SAMPLES).map(place -> spread(place, files.size())),
                        IntStream.of(files.indexOf(largest)))
                .sorted()
                .distinct()
                .mapToObj(files::get)
                .toList();
        return Optional.of(new SampledFiles(
                new SourceFiles(all.system(), sample),
                ListedFiles.located(all.system(), files),
                all.bytes(),
                UnaryOperator.identity()));
    }

    /** Where one of the {@link #SAMPLES} lies among so many items. */
    public static int spread(int sample, int items) {
        return (int) ((long) sample * (items - 1) / (SAMPLES - 1));
    }

    public static Entry largest(List<Entry> files) {
        return Collections.max(
                files, Comparator.comparingLong(file -> file.status().getLen()));
    }
}
