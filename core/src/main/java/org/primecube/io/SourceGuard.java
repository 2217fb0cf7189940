package org.primecube.io;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.primecube.model.Source;

/** Keeps results out of sources, where they would destroy facts or be read as facts by the next run. */
final class SourceGuard {
    private final FileSystem system;
    private final Destination destination;

    SourceGuard(FileSystem system, Destination destination) {
        this.system = system;
        this.destination = destination;
    }

    void check(Source source, Configuration configuration) throws IOException {
        String location = source.path();
        if (location != null && sharesFileSystem(Locations.parse(location), configuration) && overlaps(location)) {
            throw destination.refusal("it is, holds or lies in the source of " + source.name() + ", '"
                    + Locations.display(Locations.unescape(location)) + "'. Write somewhere else.");
        }
    }

    private boolean sharesFileSystem(Path source, Configuration configuration) throws IOException {
        String scheme = source.toUri().getScheme();
        // The scheme comes first, so that a source which this run does not read need not be within reach.
        if (scheme != null && !scheme.equalsIgnoreCase(system.getUri().getScheme())) {
            return false;
        }
        FileSystem other = Locations.fileSystem(source, configuration);
        // The service name is one for all spellings of a host and port, but only some file systems have it.
        String service = other.getCanonicalServiceName();
        return other.getUri().equals(system.getUri())
                || (service != null && service.equals(system.getCanonicalServiceName()));
    }

    private boolean overlaps(String location) throws IOException {
        List<String> target = real(names(destination.path()));
        for (FileStatus match : SourceFiles.matches(system, location)) {
            List<String> names = real(names(match.getPath()));
            int shared = Math.min(names.size(), target.size());
            if (names.subList(0, shared).equals(target.subList(0, shared))) {
                return true;
            }
        }
        Path pattern = system.makeQualified(Locations.parse(location));
        for (String glob : GlobExpander.expand(pattern.toUri().getPath())) {
            if (wouldMatch(names(new Path(null, null, glob)), target)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the glob would take in the result once it is written. */
    private boolean wouldMatch(List<String> glob, List<String> target) throws IOException {
        List<String> fixed = glob.stream()
                .takeWhile(part -> !Locations.isGlob(part))
                .map(Locations::unescape)
                .toList();
        List<String> start = real(fixed);
        List<String> rest = glob.subList(fixed.size(), glob.size());
        List<String> written = new ArrayList<>(target);
        if (destination.shape() == Destination.Shape.FOLDER) {
            written.add("part-00000." + destination.format().extension());
        }
        return written.size() >= start.size() + rest.size()
                && written.subList(0, start.size()).equals(start)
                && IntStream.range(0, rest.size())
                        .allMatch(index -> new GlobPattern(rest.get(index)).matches(written.get(start.size() + index)));
    }

    /** With symbolic links followed, which Hadoop does not do. */
    private List<String> real(List<String> names) throws IOException {
        return system instanceof RawLocalFileSystem
                ? names(new Path(new File("/" + String.join("/", names))
                        .getCanonicalFile()
                        .toURI()))
                : names;
    }

    private static List<String> names(Path path) {
        return Arrays.stream(path.toUri().getPath().split("/"))
                .filter(name -> !name.isEmpty())
                .toList();
    }
}
