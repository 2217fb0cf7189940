package org.primecube.io.scan;

import java.io.FileNotFoundException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.CollectionAccumulator;
import org.primecube.CubeException;
import org.primecube.DataException;
import org.primecube.model.Source;

/**
 * Spark's {@code ignoreCorruptFiles} and {@code ignoreMissingFiles}, with a warning for each file. Left to Spark, they would be silent, and
 * would also drop a file for a value that does not fit its declared type.
 *
 * @param warnings takes them from tasks to the driver
 */
public record SkippedFiles(boolean corrupt, boolean missing, CollectionAccumulator<String> warnings)
        implements Serializable {
    public static final String CORRUPT = "ignoreCorruptFiles";
    public static final String MISSING = "ignoreMissingFiles";

    /** Faults of access, which say nothing of the file. By name, since HDFS's classes are optional. */
    private static final Set<String> NOT_CORRUPTION =
            Set.of("AccessControlException", "AccessDeniedException", "BlockMissingException", "TaskKilledException");

    /**
     * Reads which files a source asks to skip.
     *
     * @param options the source's, in any letter case. They win over the session's settings.
     */
    public static SkippedFiles of(Workers workers, Source source, Map<String, String> options) {
        Warnings warnings = new Warnings(workers::warnOfSkip);
        workers.spark().sparkContext().register(warnings);
        return new SkippedFiles(
                flag(CORRUPT, workers, source, options), flag(MISSING, workers, source, options), warnings);
    }

    private static boolean flag(String name, Workers workers, Source source, Map<String, String> options) {
        String value = options.getOrDefault(name, workers.spark().conf().get("spark.sql.files." + name))
                .strip();
        if (!value.matches("(?i)true|false")) {
            throw source.position().error("the option " + name + " is true or false, and not '" + value + "'.");
        }
        return Boolean.parseBoolean(value);
    }

    public boolean any() {
        return corrupt || missing;
    }

    /** Warns of a file that cannot be read where it is to be skipped, and throws otherwise. */
    public void skip(Split file, SourceFormat format, Throwable fault) {
        if (fault instanceof CubeException own) {
            throw own;
        }
        boolean gone = false;
        boolean denied = false;
        for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
            gone |= cause instanceof FileNotFoundException;
            denied |= NOT_CORRUPTION.contains(cause.getClass().getSimpleName());
        }
        // The local file system reports a file that may not be read as one that is not found.
        denied |= String.valueOf(fault.getMessage()).contains("(Permission denied)");
        if (denied || !(gone ? missing : corrupt)) {
            // None of the libraries has an exception type for a file that is cut short or of another format.
            throw new DataException(
                    "cannot read '" + file.fileName() + "' as " + format + ": " + fault.getMessage(), fault);
        }
        warnings.add(warning(file.fileName(), gone));
    }

    static String warning(String file, boolean gone) {
        return "'" + file
                + (gone
                        ? "' is no longer there. Its rows are left out, as " + MISSING + " asks."
                        : "' is corrupt. The rows that cannot be read are left out, as " + CORRUPT + " asks.");
    }

    /** The driver's end of the accumulator. Tasks get a plain copy, and Spark merges theirs before a job returns. */
    private static final class Warnings extends CollectionAccumulator<String> {
        private static final long serialVersionUID = 1;

        private final transient Consumer<String> user;
        private final transient Set<String> given = ConcurrentHashMap.newKeySet();

        Warnings(Consumer<String> user) {
            this.user = user;
        }

        @Override
        public void add(String warning) {
            if (given.add(warning)) {
                user.accept(warning);
            }
        }

        @Override
        public void merge(AccumulatorV2<String, List<String>> other) {
            other.value().forEach(this::add);
        }
    }
}
