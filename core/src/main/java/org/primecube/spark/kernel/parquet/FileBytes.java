package org.primecube.spark.kernel.parquet;

import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.functional.FutureIO;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/** An open file of known length. It is read through Hadoop's stream, which checks its checksums and counts the bytes for the task's metrics. */
final class FileBytes implements InputFile, Closeable {
    /** Reads that are longer than this pass by the stream's own buffer. */
    private static final int STREAM_BUFFER = 4096;

    private static final int LOCAL_READ = 8 << 10;
    private static final int LEAST_REMOTE_READ = 512 << 10;
    private static final int MOST_REMOTE_READ = 8 << 20;

    /** What all the columns of a remote file read ahead together, unless they are very many. */
    private static final int REMOTE_BYTES = 64 << 20;

    private final Path path;
    private final FSDataInputStream stream;
    private final long length;
    private final boolean local;

    /** The end of the file, which takes one request. It usually has the footer and the page indexes, and all of a small remote file. */
    private byte[] tail = {};

    FileBytes(Path path, long length, Configuration hadoop) throws IOException {
        FileSystem system = path.getFileSystem(hadoop);
        this.path = path;
        this.length = length;
        this.local = "file".equals(system.getUri().getScheme());
        // A wrapper's openFile would pass by its own open.
        this.stream = local || system instanceof FilterFileSystem
                ? system.open(path, STREAM_BUFFER)
                : open(system, path, length);
    }

    /** Tells an object store the length, for which it would otherwise ask. */
    private static FSDataInputStream open(FileSystem system, Path path, long length) throws IOException {
        return FutureIO.awaitFuture(system.openFile(path)
                .opt("fs.option.openfile.length", Long.toString(length))
                .build());
    }

    /** How much more than it needs each of so many columns should read. A request is cheap on a local disk, and dear elsewhere. */
    int readAhead(int columns) {
        return local ? LOCAL_READ : Math.max(LEAST_REMOTE_READ, Math.min(MOST_REMOTE_READ, REMOTE_BYTES / columns));
    }

    void read(long position, byte[] into, int offset, int count) throws IOException {
        long tailStart = length - tail.length;
        int before = (int) Math.max(0, Math.min(count, tailStart - position));
        if (before > 0) {
            // A positioned read would open a local file and its checksums again.
            stream.seek(position);
            stream.readFully(into, offset, before);
        }
        if (before < count) {
            System.arraycopy(tail, (int) (position + before - tailStart), into, offset + before, count - before);
        }
    }

    @Override
    public long getLength() {
        return length;
    }

    /** The stream by which Parquet's library reads the footer and the indexes. Closing it leaves the file open. */
    @Override
    public SeekableInputStream newStream() throws IOException {
        byte[] end = new byte[(int) Math.min(length, local ? LOCAL_READ : LEAST_REMOTE_READ)];
        read(length - end.length, end, 0, end.length);
        tail = end;
        FileWindow window = new FileWindow(this, length, end.length);
        return new DelegatingSeekableInputStream(window) {
            @Override
            public long getPos() {
                return window.position();
            }

            @Override
            public void seek(long position) {
                window.seek(position);
            }
        };
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
