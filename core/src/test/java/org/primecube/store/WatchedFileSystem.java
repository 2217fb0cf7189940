package org.primecube.store;

import java.io.IOException;
import java.net.URI;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** The local disk under the scheme {@code watched}, with a note of each file that is opened. */
public final class WatchedFileSystem extends RawLocalFileSystem {
    static final Set<String> OPENED = ConcurrentHashMap.newKeySet();

    @Override
    public URI getUri() {
        return URI.create("watched:///");
    }

    @Override
    public String getScheme() {
        return "watched";
    }

    @Override
    public FSDataInputStream open(Path file, int bufferSize) throws IOException {
        OPENED.add(file.toUri().getPath());
        return super.open(file, bufferSize);
    }

    /** The local status finds its permissions through a {@code file} URI. */
    @Override
    public FileStatus getFileStatus(Path file) throws IOException {
        FileStatus own = super.getFileStatus(file);
        return new FileStatus(
                own.getLen(), own.isDirectory(), 1, own.getBlockSize(), own.getModificationTime(), own.getPath());
    }
}
