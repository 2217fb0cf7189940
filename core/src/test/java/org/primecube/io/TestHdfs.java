package org.primecube.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** The one HDFS of a test run: a name node and a data node on loopback. Tests that use it are slow. */
public final class TestHdfs {
    private static final MiniDFSCluster CLUSTER = start();

    private TestHdfs() {}

    /** Shared, so a test must not close it. */
    public static FileSystem fileSystem() throws IOException {
        return CLUSTER.getFileSystem();
    }

    /** The URI of a new, empty folder. */
    public static String folder() throws IOException {
        Path folder = fileSystem().makeQualified(new Path("/" + UUID.randomUUID()));
        fileSystem().mkdirs(folder);
        return folder.toString();
    }

    private static MiniDFSCluster start() {
        try {
            java.nio.file.Path target = Files.createDirectories(java.nio.file.Path.of("target"));
            MiniDFSCluster cluster = new MiniDFSCluster.Builder(
                            new Configuration(),
                            Files.createTempDirectory(target.toAbsolutePath(), "hdfs")
                                    .toFile())
                    .numDataNodes(1)
                    .build();
            cluster.waitActive();
            return cluster;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
