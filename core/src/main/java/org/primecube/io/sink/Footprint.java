package org.primecube.io.sink;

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
import org.primecube.io.Locations;
import org.primecube.io.scan.SourceFiles;

/** The place that a result will take up in a file system. */
final class Footprint {
    private final Configuration configuration;
    private final FileSystem system;
    private final List<String> target;
    private final List<String> contents;

    /** {@code contents} is the path within it of one of its files, name by name, and empty if it is a file itself. */
    Footprint(Path path, List<String> contents, Configuration configuration) throws IOException {
        this.configuration = configuration;
        this.system = Locations.fileSystem(path, configuration);
        this.target = real(names(system.makeQualified(path)));
        this.contents = contents;
    }

    /** Whether the result is, holds or lies in this path, which need not exist. */
    boolean meets(Path path) throws IOException {
        if (!sharesFileSystem(path)) {
            return false;
        }
        List<String> names = real(names(system.makeQualified(path)));
        int shared = Math.min(names.size(), target.size());
        return names.subList(0, shared).equals(target.subList(0, shared));
    }

    private boolean sharesFileSystem(Path source) throws IOException {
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

    /** Whether the result meets a source's path or glob, as that is now or once the result is written. */
    boolean overlaps(String location) throws IOException {
        if (!sharesFileSystem(Locations.parse(location))) {
            return false;
        }
        if (!Locations.isGlob(location) && meets(Locations.parse(Locations.unescape(location)))) {
            return true;
        }
        for (FileStatus match : SourceFiles.matches(system, location)) {
            if (meets(match.getPath())) {
                return true;
            }
        }
        Path pattern = system.makeQualified(Locations.parse(location));
        for (String glob : GlobExpander.expand(pattern.toUri().getPath())) {
            if (wouldMatch(names(new Path(null, null, glob)))) {
                return true;
            }
        }
        return false;
    }

    /** Whether the glob would take in the result once it is written. */
    private boolean wouldMatch(List<String> glob) throws IOException {
        List<String> fixed = glob.stream()
                .takeWhile(part -> !Locations.isGlob(part))
                .map(Locations::unescape)
                .toList();
        List<String> start = real(fixed);
        List<String> rest = glob.subList(fixed.size(), glob.size());
        List<String> written = new ArrayList<>(target);
        written.addAll(contents);
        return written.size() >= start.size() + rest.size()
                && written.subList(0, start.size()).equals(start)
                && IntStream.range(0, rest.size())
                        .allMatch(index -> new GlobPattern(rest.get(index)).matches(written.get(start.size() + index)));
    }

    /** The path with symbolic links followed, which Hadoop does not do. */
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
