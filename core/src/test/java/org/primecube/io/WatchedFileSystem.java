package org.primecube.io;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** The local disk as {@code watched:///}. It tells a watcher before each change, and moves and deletes a folder file by file, as an object store does. */
public class WatchedFileSystem extends FilterFileSystem {
    public interface Watcher {
        void before(String change) throws IOException;
    }

    private final Watcher watcher;

    public WatchedFileSystem(Watcher watcher) {
        super(disk());
        this.watcher = watcher;
    }

    @Override
    public FSDataOutputStream create(
            Path file,
            FsPermission permission,
            boolean overwrite,
            int bufferSize,
            short replication,
            long blockSize,
            Progressable progress)
            throws IOException {
        watcher.before("create " + file);
        return super.create(file, permission, overwrite, bufferSize, replication, blockSize, progress);
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        if (getFileStatus(from).isFile()) {
            watcher.before("rename " + from);
            return !exists(to) && super.rename(from, to);
        }
        for (FileStatus child : listStatus(from)) {
            mkdirs(to);
            rename(child.getPath(), Locations.child(to, child.getPath().getName()));
        }
        return mkdirs(to) && delete(from, true);
    }

    @Override
    public boolean delete(Path path, boolean recursive) throws IOException {
        if (!exists(path)) {
            return false;
        }
        if (getFileStatus(path).isDirectory()) {
            for (FileStatus child : listStatus(path)) {
                delete(child.getPath(), true);
            }
        }
        watcher.before("delete " + path);
        return super.delete(path, recursive);
    }

    private static FileSystem disk() {
        return new RawLocalFileSystem() {
            @Override
            public URI getUri() {
                return URI.create("watched:///");
            }

            /** Hadoop would start a process for it. */
            @Override
            public void setPermission(Path path, FsPermission permission) {}
        };
    }
}
