package org.primecube.io.listing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.primecube.DataException;
import org.primecube.io.Locations;

/**
 * The files that a Structured Streaming file sink has committed. Any other file in its folder is left over from a failed task or batch.
 * Spark's own classes for this log are in another package in each release.
 */
final class SinkLog {
    static final String FOLDER = "_spark_metadata";

    private static final String COMPACT = ".compact";
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Path sink;
    /** The paths that have not been claimed, by their last name. */
    private final Map<String, List<String>> committed = new HashMap<>();

    SinkLog(FileSystem system, Path sink) throws IOException {
        this.sink = sink;
        TreeMap<Long, Path> batches = new TreeMap<>();
        long first = 0;
        for (FileStatus file : system.listStatus(Locations.child(sink, FOLDER))) {
            String name = file.getPath().getName();
            if (name.matches("\\d{1,18}(\\.compact)?")) {
                long batch = Long.parseLong(name.replace(COMPACT, ""));
                if (name.endsWith(COMPACT)) {
                    // It lists the files of all earlier batches too.
                    first = Math.max(first, batch);
                    batches.put(batch, file.getPath());
                } else {
                    batches.putIfAbsent(batch, file.getPath());
                }
            }
        }
        for (long batch = first; !batches.isEmpty() && batch <= batches.lastKey(); batch++) {
            Path file = batches.get(batch);
            if (file == null) {
                throw damaged("batch " + batch + " is missing");
            }
            read(system, file);
        }
    }

    private void read(FileSystem system, Path batch) throws IOException {
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(system.open(batch), UTF_8))) {
            if (!"v1".equals(lines.readLine())) {
                throw damaged("its file " + batch.getName() + " is not of version 1");
            }
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (!line.isBlank()) {
                    apply(JSON.readTree(line));
                }
            }
        } catch (JsonProcessingException | IllegalArgumentException e) {
            throw damaged("its file " + batch.getName() + " is damaged");
        }
    }

    private void apply(JsonNode entry) {
        Path file = new Path(URI.create(entry.required("path").asText()));
        List<String> paths = committed.computeIfAbsent(file.getName(), name -> new ArrayList<>());
        paths.remove(file.toUri().getPath());
        if (!entry.path("action").asText().equals("delete")) {
            paths.add(file.toUri().getPath());
        }
    }

    /** Whether the log lists this file. It goes by the path within the sink, since the folder may have been moved or copied. */
    boolean claim(Path file) {
        String within = file.toUri()
                .getPath()
                .substring(sink.isRoot() ? 0 : sink.toUri().getPath().length());
        List<String> paths = committed.get(file.getName());
        return paths != null && paths.removeIf(path -> path.endsWith(within));
    }

    /** A committed file that has not been claimed. */
    Optional<String> unclaimed() {
        return committed.values().stream().flatMap(List::stream).sorted().findFirst();
    }

    private DataException damaged(String reason) {
        return new DataException("cannot tell which files of '" + Locations.display(sink) + "' count, from its "
                + FOLDER + ": " + reason + ".");
    }
}
