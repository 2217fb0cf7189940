package org.primecube.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * A hidden folder beside a result, in which the next one is made.
 *
 * <pre>
 * out/.monthly.primecube-UUID/claim    gone if a later run has cleared this folder away
 * out/.monthly.primecube-UUID/new      what Spark writes
 * out/.monthly.primecube-UUID/old      the result before, from the first rename until the folder is deleted
 * </pre>
 *
 * At every moment a whole result lies at the target or in {@code old}, from where the next run puts it back.
 */
final class Staging implements Closeable {
    private final FileSystem system;
    private final Path target;
    private final Path folder;

    private Staging(FileSystem system, Path target, Path folder) {
        this.system = system;
        this.target = target;
        this.folder = folder;
    }

    /** Clears up after earlier runs, and claims a new folder. */
    static Staging begin(FileSystem system, Path target) throws IOException {
        if (!system.mkdirs(target.getParent())) {
            throw new IOException("cannot create the folder " + Locations.display(target.getParent()));
        }
        Pattern leftover = Pattern.compile(Pattern.quote(prefix(target)) + "[0-9a-f-]{36}");
        for (FileStatus earlier : system.listStatus(
                target.getParent(), path -> leftover.matcher(path.getName()).matches())) {
            // Its run may be alive. One rename takes the claim and the parts from it together.
            Path taken = freshFolder(target);
            if (system.rename(earlier.getPath(), taken)) {
                new Staging(system, target, taken).close();
            }
        }
        Staging staging = new Staging(system, target, freshFolder(target));
        system.create(staging.file("claim")).close();
        return staging;
    }

    /** A path that is not there yet, for the new result. */
    Path output() {
        return file("new");
    }

    /** Puts a complete file or folder in the target's place. */
    void publish(Path result) throws IOException {
        if (!system.exists(file("claim"))) {
            throw new IOException("another run has begun to write the same path");
        }
        // A local disk replaces a file in one step.
        if (system instanceof RawLocalFileSystem && system.getFileStatus(result).isFile()) {
            rename(result, target);
            return;
        }
        if (system.exists(target)) {
            rename(target, file("old"));
        }
        rename(result, target);
    }

    @Override
    public void close() throws IOException {
        if (system.exists(file("old")) && !system.exists(target)) {
            rename(file("old"), target);
        }
        system.delete(folder, true);
    }

    private Path file(String name) {
        return Locations.child(folder, name);
    }

    private void rename(Path from, Path to) throws IOException {
        if (!system.rename(from, to)) {
            throw new IOException("cannot rename " + Locations.display(from) + " to " + Locations.display(to));
        }
    }

    private static Path freshFolder(Path target) {
        return Locations.child(target.getParent(), prefix(target) + UUID.randomUUID());
    }

    private static String prefix(Path target) {
        return "." + target.getName() + ".primecube-";
    }
}
