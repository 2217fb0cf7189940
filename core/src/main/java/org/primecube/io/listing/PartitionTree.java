package org.primecube.io.listing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.jspecify.annotations.Nullable;
import org.primecube.io.Locations;
import org.primecube.io.scan.SampleMismatch;
import org.primecube.io.scan.SampledFiles;
import org.primecube.io.scan.SourceFiles;
import org.primecube.io.scan.SourceFiles.Entry;
import org.primecube.io.scan.SourceFormat;
import org.primecube.model.Source;

/** A source that is partition folders with files at the bottom, listed as far as it is asked for. Anything else in it is a {@link SampleMismatch}. */
final class PartitionTree {
    /** A folder or a file, and how many it stands for. */
    private record Sample(int place, Entry entry, double weight) {}

    private final Source source;
    private final FileSystem system;
    private final ListingOptions options;
    private final Listings listings;
    /** What the extension of the first file says, which that of every file must. */
    private final AtomicReference<@Nullable String> format = new AtomicReference<>();

    PartitionTree(Source source, FileSystem system, ListingOptions options, Listings listings) {
        this.source = source;
        this.system = system;
        this.options = options;
        this.listings = listings;
    }

    /** Lists down to the first level with many folders, and below that only the way to a few files. Empty where there is no such level. */
    Optional<SampledFiles> sample(FileStatus root) {
        List<Entry> level = List.of(new Entry(root, root.getPath(), List.of()));
        while (level.size() <= SampledFiles.FEW) {
            level = contents(level);
            if (level.isEmpty() || !level.get(0).status().isDirectory()) {
                return Optional.empty();
            }
        }
        List<Sample> folders = new ArrayList<>();
        for (int place = 0; place < SampledFiles.SAMPLES; place++) {
            folders.add(new Sample(
                    place,
                    level.get(SampledFiles.spread(place, level.size())),
                    (double) level.size() / SampledFiles.SAMPLES));
        }
        List<Entry> files = new ArrayList<>();
        double bytes = 0;
        while (!folders.isEmpty()) {
            contents(folders.stream().map(Sample::entry).toList());
            List<Sample> below = new ArrayList<>();
            for (Sample folder : folders) {
                List<Entry> children = contents(List.of(folder.entry()));
                if (children.stream().anyMatch(child -> child.status().isDirectory())) {
                    Entry child = children.get(SampledFiles.spread(folder.place(), children.size()));
                    below.add(new Sample(folder.place(), child, folder.weight() * children.size()));
                } else if (!children.isEmpty()) {
                    files.add(SampledFiles.largest(children));
                    bytes += folder.weight()
                            * children.stream()
                                    .mapToLong(file -> file.status().getLen())
                                    .sum();
                }
            }
            folders = below;
        }
        return files.isEmpty()
                ? Optional.empty()
                : Optional.of(new SampledFiles(
                        new SourceFiles(system, List.copyOf(files)), level, (long) bytes, this::contents));
    }

    private List<Entry> contents(List<Entry> folders) {
        List<Entry> contents = new ArrayList<>();
        try {
            listings.fetch(folders.stream().map(Entry::path).toList());
            for (Entry folder : folders) {
                for (FileStatus child : listings.of(folder.path())) {
                    entry(folder, child).ifPresent(contents::add);
                }
            }
        } catch (IOException e) {
            throw SampleMismatch.of(folders.get(0).root(), e);
        }
        if (contents.stream()
                        .map(entry -> entry.status().isDirectory())
                        .distinct()
                        .count()
                > 1) {
            throw SampleMismatch.of(folders.get(0).root(), null);
        }
        return contents;
    }

    /** Empty for what is no part of the source. */
    private Optional<Entry> entry(Entry folder, FileStatus child) {
        String name = child.getPath().getName();
        if (!TableFolders.isMetadata(child)
                && (Locations.isHidden(name) || (!child.isDirectory() && !options.accepts(child)))) {
            return Optional.empty();
        }
        if (child.isDirectory() ? !name.contains("=") : child.getLen() == 0 || !hasFormat(name)) {
            throw SampleMismatch.of(child.getPath(), null);
        }
        return Optional.of(new Entry(
                child,
                folder.root(),
                child.isDirectory()
                        ? Stream.concat(folder.folders().stream(), Stream.of(name))
                                .toList()
                        : folder.folders()));
    }

    private boolean hasFormat(String file) {
        String own = SourceFormat.ofFile(file).map(SourceFormat::extension).orElse("");
        format.compareAndSet(null, own);
        return source.format() != null || own.equals(format.get());
    }
}
