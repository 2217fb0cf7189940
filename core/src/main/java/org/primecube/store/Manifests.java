package org.primecube.store;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Reads, commits and deletes the manifests in a cube's folder. Each is whole in itself, is named by a sequence number and its own checksum,
 * and is never changed. The greatest name is current. Readers check it against the sources, so of two builds at once either may win, and no
 * lock is needed.
 */
record Manifests(FileSystem system, Path folder) {
    /** How long what has been replaced is kept for the runs that may still read it. */
    static final Duration GRACE = Duration.ofHours(24);

    private static final Pattern MANIFEST = Pattern.compile("manifest-\\d{10}-[0-9a-f]{32}\\.json");
    private static final Pattern WORK = Pattern.compile("(data|draft)-[0-9a-f-]{36}");
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

    /** A manifest of a format that a later release wrote. */
    static final class Newer extends IOException {
        private static final long serialVersionUID = 1;

        Newer(int format) {
            super("it is of format " + format + ", and this release reads format " + Manifest.FORMAT);
        }
    }

    /** A name for a folder of Parquet files that no other build takes. */
    static String dataName() {
        return "data-" + UUID.randomUUID();
    }

    private List<FileStatus> list(Pattern names) throws IOException {
        try {
            return Arrays.stream(system.listStatus(folder))
                    .filter(file -> names.matcher(file.getPath().getName()).matches())
                    .sorted(Comparator.comparing(file -> file.getPath().getName()))
                    .toList();
        } catch (FileNotFoundException e) {
            return List.of();
        }
    }

    /** The current manifest, or nothing where none has been built. */
    Optional<Manifest> current() throws IOException {
        List<FileStatus> all = list(MANIFEST);
        return all.isEmpty()
                ? Optional.empty()
                : Optional.of(read(all.get(all.size() - 1).getPath()));
    }

    private Manifest read(Path file) throws IOException {
        byte[] bytes;
        try (InputStream input = system.open(file)) {
            bytes = input.readAllBytes();
        }
        try {
            int format = JSON.readTree(bytes).path("format").asInt();
            if (format > Manifest.FORMAT) {
                throw new Newer(format);
            }
            if (file.getName().endsWith(Signatures.hash(bytes) + ".json")) {
                return JSON.readValue(bytes, Manifest.class);
            }
        } catch (JacksonException e) {
            throw new IOException(file.getName() + " is damaged", e);
        }
        throw new IOException(file.getName() + " is damaged");
    }

    void commit(Manifest manifest) throws IOException {
        byte[] bytes = JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(manifest);
        long sequence = list(MANIFEST).stream()
                .mapToLong(file -> Long.parseLong(file.getPath().getName().split("-", -1)[1]))
                .max()
                .orElse(0);
        Path draft = new Path(folder, "draft-" + UUID.randomUUID());
        try (OutputStream output = system.create(draft, false)) {
            output.write(bytes);
        }
        Path name = new Path(
                folder, String.format(Locale.ROOT, "manifest-%010d-%s.json", sequence + 1, Signatures.hash(bytes)));
        // Another build may have committed these very bytes.
        if (!system.rename(draft, name) && !system.exists(name)) {
            throw new IOException("cannot rename " + draft.getName() + " to " + name.getName());
        }
    }

    /** Deletes the manifests that were replaced, and the files that none of the others names, once the grace has passed. */
    void sweep() throws IOException {
        long limit = System.currentTimeMillis() - GRACE.toMillis();
        List<FileStatus> all = list(MANIFEST);
        Set<String> named = new HashSet<>();
        for (int place = 0; place < all.size(); place++) {
            Path file = all.get(place).getPath();
            if (place + 1 < all.size() && all.get(place + 1).getModificationTime() < limit) {
                system.delete(file, false);
                continue;
            }
            try {
                read(file)
                        .parts()
                        .flatMap(part -> part.files().stream())
                        .forEach(stored -> named.add(stored.name().split("/", -1)[0]));
            } catch (IOException e) {
                // This manifest is unreadable and may refer to any data file, so none is deleted while it exists.
                return;
            }
        }
        for (FileStatus work : list(WORK)) {
            if (work.getModificationTime() < limit
                    && !named.contains(work.getPath().getName())) {
                system.delete(work.getPath(), true);
            }
        }
    }
}
