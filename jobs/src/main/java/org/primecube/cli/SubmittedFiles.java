package org.primecube.cli;

import java.io.File;
import java.net.URI;
import java.util.Arrays;

/**
 * The files that came with spark-submit's {@code --files}. YARN and Kubernetes put them into the driver's working folder. A standalone
 * cluster and client mode do not, so there a bare name has to be looked up.
 */
final class SubmittedFiles {
    private SubmittedFiles() {}

    /** Where the submitted file of this name is. Any other text, and the name of a local file, comes back as it is. */
    static String locate(String name) {
        return new File(name).exists() ? name : locate(name, System.getProperty("spark.files", ""));
    }

    /** Each of the {@code files} is a URI, whose fragment gives it another name. */
    static String locate(String name, String files) {
        return Arrays.stream(files.split(",", -1))
                .filter(file -> file.contains(":/"))
                .map(URI::create)
                .filter(file -> name.equals(
                        file.getFragment() == null ? new File(file.getPath()).getName() : file.getFragment()))
                .findFirst()
                .map(SubmittedFiles::location)
                .orElse(name);
    }

    /** Hadoop takes a path as it reads, without escapes. Spark's scheme {@code local} is a file that every node has. */
    private static String location(URI file) {
        return file.getScheme().matches("file|local")
                ? file.getPath()
                : file.getScheme() + "://" + (file.getAuthority() == null ? "" : file.getAuthority()) + file.getPath();
    }
}
