package org.primecube.bench;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.TaskContext;

/** The local file system, counting the calls that would each be a request to an object store. */
public final class CountingFileSystem extends LocalFileSystem {
    static final Calls LISTINGS = new Calls();
    static final Calls OPENS = new Calls();

    /** Calls of one kind, in this process. */
    static final class Calls {
        private final AtomicLong all = new AtomicLong();
        private final AtomicLong outsideTasks = new AtomicLong();

        private void count() {
            all.incrementAndGet();
            if (TaskContext.get() == null) {
                outsideTasks.incrementAndGet();
            }
        }

        void reset() {
            all.set(0);
            outsideTasks.set(0);
        }

        /** All calls, and in brackets those that no task's own thread made. */
        String summary() {
            return all + " (" + outsideTasks + ")";
        }
    }

    /** Counting is done below the checksums, since Primecube goes round them. */
    private static final class Raw extends RawLocalFileSystem {
        @Override
        public FileStatus[] listStatus(Path folder) throws IOException {
            LISTINGS.count();
            return super.listStatus(folder);
        }

        @Override
        public FSDataInputStream open(Path file, int bufferSize) throws IOException {
            if (file.getName().endsWith(".parquet")) {
                OPENS.count();
            }
            return super.open(file, bufferSize);
        }
    }

    public CountingFileSystem() {
        super(new Raw());
    }
}
