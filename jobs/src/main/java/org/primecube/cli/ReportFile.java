package org.primecube.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.primecube.DefinitionException;

/** Where a report goes: a file on the driver's disk, or a Hadoop URI. It replaces nothing but an earlier report. */
final class ReportFile {
    private static final Pattern URI = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*:/");
    private static final Pattern REPORT = Pattern.compile("\\s*(\\z|\\{\\s*\"" + Report.MARK + "\")");
    private static final int HEAD = 64;

    private final String location;
    private final Supplier<Configuration> hadoop;

    ReportFile(String location, Supplier<Configuration> hadoop) {
        this.location = location.startsWith("file:/")
                ? new org.apache.hadoop.fs.Path(location).toUri().getPath()
                : location;
        this.hadoop = hadoop;
    }

    /** Whether it is a device or a pipe, such as /dev/stderr, which cannot take a report back. */
    boolean isStream() {
        if (isRemote()) {
            return false;
        }
        Path file = Path.of(location);
        return location.matches("/dev/(std(out|err)|fd/\\d+)")
                || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
    }

    void write(String report) {
        try {
            if (isRemote()) {
                writeRemote(report);
            } else if (isStream()) {
                Files.writeString(Path.of(location), report, StandardOpenOption.APPEND);
            } else {
                writeLocal(report);
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new DefinitionException(refusal(Failure.reason(e)), e);
        }
    }

    private boolean isRemote() {
        return URI.matcher(location).lookingAt();
    }

    private void writeLocal(String report) throws IOException {
        Path file = Path.of(location).toAbsolutePath();
        if (Files.isDirectory(file)) {
            throw new DefinitionException(refusal("it is a folder. Name a file."));
        }
        if (Files.exists(file)) {
            file = file.toRealPath();
            requireReport(Files.newInputStream(file));
        }
        Path draft = file.resolveSibling(".primecube-" + UUID.randomUUID());
        if (!Files.exists(file.resolveSibling("."))) {
            Files.createDirectories(draft.getParent());
        }
        try {
            Files.write(draft, report.getBytes(UTF_8));
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private void writeRemote(String report) throws IOException {
        org.apache.hadoop.fs.Path file = new org.apache.hadoop.fs.Path(location);
        // Not the cached instance, which Spark would be given with these settings.
        try (FileSystem system = FileSystem.newInstance(file.toUri(), hadoop.get())) {
            if (system.exists(file)) {
                requireReport(system.open(file));
            }
            try (OutputStream output = system.create(file)) {
                output.write(report.getBytes(UTF_8));
            }
        }
    }

    private void requireReport(InputStream content) throws IOException {
        try (content) {
            if (!REPORT.matcher(new String(content.readNBytes(HEAD), UTF_8)).lookingAt()) {
                throw new DefinitionException(
                        refusal("that file is not an earlier report. Name another, or delete it."));
            }
        }
    }

    private String refusal(String reason) {
        return "cannot write the report '" + location + "': " + reason;
    }
}
