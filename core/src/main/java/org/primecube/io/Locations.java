package org.primecube.io;

import java.io.IOException;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** Converts between paths as people write them and Hadoop's. */
public final class Locations {
    private static final Pattern URI = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*:/");
    private static final Pattern GLOB_CHARACTER = Pattern.compile("[*?\\[\\]{}\\\\]");
    private static final Pattern ESCAPED = Pattern.compile("\\\\(.)");

    private Locations() {}

    public static boolean isUri(String text) {
        return URI.matcher(text).lookingAt();
    }

    /** Parses a path. Unlike Hadoop's constructor, this does not take the start of {@code 12:00.csv} for a scheme. */
    public static Path parse(String text) {
        return isUri(text) ? new Path(text) : new Path(null, null, text);
    }

    public static Path child(Path folder, String name) {
        return new Path(folder, new Path(null, null, name));
    }

    /** The file system of a path. The local one comes without checksum files, which litter folders and fail on a name with a colon. */
    public static FileSystem fileSystem(Path path, Configuration configuration) throws IOException {
        FileSystem system = path.getFileSystem(configuration);
        return system instanceof LocalFileSystem local ? local.getRaw() : system;
    }

    /** What Spark and Hadoop take for bookkeeping and never for data, and the lock of a workbook that is open. */
    public static boolean isHidden(String name) {
        return name.startsWith(".")
                || name.startsWith("~$")
                || (name.startsWith("_") && !name.contains("="))
                || name.endsWith("._COPYING_");
    }

    public static boolean isGlob(String text) {
        return GLOB_CHARACTER.matcher(ESCAPED.matcher(text).replaceAll("")).find();
    }

    /** The glob that matches only this text. */
    public static String escape(String text) {
        return GLOB_CHARACTER.matcher(text).replaceAll("\\\\$0");
    }

    public static String unescape(String glob) {
        return ESCAPED.matcher(glob).replaceAll("$1");
    }

    /** A path as messages show it: a local file has no scheme. */
    public static String display(Object path) {
        return path.toString().replaceFirst("^file:/+", "/");
    }
}
