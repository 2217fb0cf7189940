package org.primecube.engine;

import java.io.IOException;
import java.net.URI;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** The local disk as {@code counted:///}, which notes each folder that is listed and each file that is opened. */
public final class CountingFileSystem extends RawLocalFileSystem {
    static final Queue<String> LISTED = new ConcurrentLinkedQueue<>();
    static final Queue<String> OPENED = new ConcurrentLinkedQueue<>();

    @Override
    public URI getUri() {
        return URI.create("counted:///");
    }

    @Override
    public String getScheme() {
        return "counted";
    }

    @Override
    public FileStatus[] listStatus(Path folder) throws IOException {
        LISTED.add(folder.toUri().getPath());
        return super.listStatus(folder);
    }

    @Override
    public FSDataInputStream open(Path file, int bufferSize) throws IOException {
        OPENED.add(file.toUri().getPath());
        return super.open(file, bufferSize);
    }
}
