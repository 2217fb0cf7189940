package org.primecube.io.listing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.execution.datasources.ModifiedAfterFilter;
import org.apache.spark.sql.execution.datasources.ModifiedBeforeFilter;
import org.apache.spark.sql.execution.datasources.ModifiedDateFilter;
import org.apache.spark.sql.internal.SQLConf;
import org.primecube.io.Locations;
import org.primecube.io.scan.SkippedFiles;
import org.primecube.io.scan.SourceFormat;
import org.primecube.model.Source;

/** Spark's options that choose a source's files and partition columns. The listing applies them for every format, and no reader sees them. */
public final class ListingOptions {
    private static final String GLOB = "pathGlobFilter";
    private static final String RECURSIVE = "recursiveFileLookup";
    private static final String BEFORE = "modifiedBefore";
    private static final String AFTER = "modifiedAfter";
    private static final String BASE = "basePath";
    private static final String ZONE = "timeZone";

    private final Source source;
    private final SQLConf session;
    private final Map<String, String> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final List<Predicate<FileStatus>> filters = new ArrayList<>();

    ListingOptions(Source source, SQLConf session) throws IOException {
        this.source = source;
        this.session = session;
        given.putAll(source.options());
        String recursive = given.getOrDefault(RECURSIVE, "true");
        if (!recursive.matches("(?i)true|false")) {
            throw source.position()
                    .error("the option " + RECURSIVE + " is true or false, and not '" + recursive + "'.");
        }
        String glob = given.get(GLOB);
        if (glob != null) {
            GlobFilter filter = new GlobFilter(glob);
            filters.add(file -> filter.accept(file.getPath()));
        }
        String zone = given.getOrDefault(ZONE, session.sessionLocalTimeZone());
        threshold(BEFORE, zone).ifPresent(time -> filters.add(new ModifiedBeforeFilter(time, zone)::accept));
        threshold(AFTER, zone).ifPresent(time -> filters.add(new ModifiedAfterFilter(time, zone)::accept));
    }

    private Optional<Long> threshold(String option, String zone) {
        String time = given.get(option);
        try {
            return time == null ? Optional.empty() : Optional.of(ModifiedDateFilter.toThreshold(time, zone, option));
        } catch (Exception e) {
            throw source.position()
                    .error(
                            e instanceof AnalysisException
                                    ? "the option " + option + " is a time such as 2024-06-01T13:00:00, and not '"
                                            + time + "'."
                                    : "the option " + ZONE + " is no time zone: '" + zone + "'.");
        }
    }

    public static boolean isOne(String option) {
        return List.of(GLOB, RECURSIVE, BEFORE, AFTER, BASE).stream().anyMatch(option::equalsIgnoreCase);
    }

    /** The source with only the options that are for its reader. */
    public static Source forReader(Source source, SourceFormat format) {
        Map<String, String> rest = new LinkedHashMap<>(source.options());
        boolean timed =
                rest.keySet().stream().anyMatch(key -> key.equalsIgnoreCase(BEFORE) || key.equalsIgnoreCase(AFTER));
        rest.keySet().removeIf(key -> isOne(key) || (timed && key.equalsIgnoreCase(ZONE)));
        if (!format.isTyped()) {
            rest.keySet().removeIf(SkippedFiles.MISSING::equalsIgnoreCase);
        }
        return new Source(
                source.name(),
                source.path(),
                source.table(),
                source.jdbc(),
                source.format(),
                rest,
                source.types(),
                source.position(),
                source.usage());
    }

    boolean accepts(FileStatus file) {
        return filters.stream().allMatch(filter -> filter.test(file));
    }

    /** Whether the files in a subfolder of this name are read. */
    boolean enters(String folder) {
        return folder.contains("=") || !"false".equalsIgnoreCase(given.get(RECURSIVE));
    }

    boolean findsPartitions() {
        return !"true".equalsIgnoreCase(given.get(RECURSIVE));
    }

    boolean ignoresMissingFiles() {
        String own = given.get(SkippedFiles.MISSING);
        return own == null ? session.ignoreMissingFiles() : Boolean.parseBoolean(own);
    }

    /** Where the partition columns of this root start, if the source says. A relative path is the end of a folder's path. */
    Optional<Path> base(FileSystem system, FileStatus root) {
        String written = given.get(BASE);
        if (written == null || !findsPartitions()) {
            return Optional.empty();
        }
        Path base = Locations.parse(written);
        String end = "/" + base.toUri().getPath().replaceFirst("^(\\.\\.?/)+", "");
        for (Path folder = root.isDirectory() ? root.getPath() : root.getPath().getParent();
                folder != null;
                folder = folder.getParent()) {
            if (folder.equals(system.makeQualified(base))
                    || (!base.isAbsolute() && folder.toUri().getPath().endsWith(end))) {
                return Optional.of(folder);
            }
        }
        throw source.position()
                .error("the " + BASE + " '" + written + "' is not a folder that holds '"
                        + Locations.display(root.getPath()) + "'.");
    }
}
