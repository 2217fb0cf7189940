package org.primecube.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.primecube.DefinitionException;

/**
 * Model and script files.
 *
 * <p>A path with no scheme names the local file where there is one, and otherwise a file of the default file system. A
 * local file is read without Hadoop, whose start alone would take most of the time that a syntax error may take.
 */
public final class Texts {
    private static final int MOST_BYTES = 40_000_000;

    private Texts() {}

    public static String read(String pathOrUri, Configuration configuration) {
        return read(pathOrUri, () -> configuration);
    }

    /** Reads a file, and asks for Hadoop's configuration only where the file is not local. */
    public static String read(String pathOrUri, Supplier<Configuration> configuration) {
        try (InputStream input = open(pathOrUri, configuration)) {
            return read(pathOrUri, input);
        } catch (FileNotFoundException e) {
            String reason = new File(pathOrUri).isDirectory()
                    ? "it is a folder"
                    : isLocal(pathOrUri) ? "permission is denied" : "there is no such file";
            throw new DefinitionException("cannot read '" + pathOrUri + "': " + reason + ".", e);
        } catch (IOException | IllegalArgumentException e) {
            throw new DefinitionException("cannot read '" + pathOrUri + "': " + e.getMessage(), e);
        }
    }

    /** The rest of a stream, which messages call {@code name}. */
    public static String read(String name, InputStream input) throws IOException {
        byte[] bytes = input.readNBytes(MOST_BYTES + 1);
        if (bytes.length > MOST_BYTES) {
            throw new DefinitionException(
                    "cannot read '" + name + "': a model or script has at most " + MOST_BYTES + " bytes.");
        }
        try {
            StringWriter decoded = new StringWriter();
            TextDecoder.reader(
                            new ByteArrayInputStream(bytes),
                            TextDecoder.marked(bytes).orElse(UTF_8))
                    .transferTo(decoded);
            String text = TextDecoder.composed(decoded.toString());
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw new DefinitionException(
                    "cannot read '" + name + "': it is not UTF-8, UTF-16 or windows-1252 text. Save it as UTF-8.", e);
        }
    }

    /** Turns a source's path, as this model writes it, into an absolute path or glob. */
    public static UnaryOperator<String> locator(String modelPathOrUri, Configuration configuration) {
        return locator(modelPathOrUri, () -> configuration);
    }

    /** Makes a model's locator, and asks for Hadoop's configuration only where the model is not local. */
    public static UnaryOperator<String> locator(String modelPathOrUri, Supplier<Configuration> configuration) {
        Path model = absolute(modelPathOrUri, configuration);
        // Only what the model wrote is a glob, and not the name of a folder that it happens to lie in.
        Path folder = new Path(
                model.toUri().getScheme(),
                model.toUri().getAuthority(),
                Locations.escape(model.getParent().toUri().getPath()));
        return written -> Locations.isUri(written) || written.startsWith("/")
                ? written
                : Locations.child(folder, written.isEmpty() ? "." : written).toString();
    }

    private static boolean isLocal(String pathOrUri) {
        return !Locations.isUri(pathOrUri) && new File(pathOrUri).exists();
    }

    private static InputStream open(String pathOrUri, Supplier<Configuration> configuration) throws IOException {
        if (pathOrUri.isEmpty() || isLocal(pathOrUri)) {
            return new FileInputStream(pathOrUri);
        }
        Path path = Locations.parse(pathOrUri);
        return Locations.fileSystem(path, configuration.get()).open(path);
    }

    private static Path absolute(String pathOrUri, Supplier<Configuration> configuration) {
        if (isLocal(pathOrUri)) {
            return new Path("file", null, new File(pathOrUri).getAbsolutePath());
        }
        try {
            Path path = Locations.parse(pathOrUri);
            return Locations.fileSystem(path, configuration.get()).makeQualified(path);
        } catch (IOException | IllegalArgumentException e) {
            throw new DefinitionException("cannot read '" + pathOrUri + "': " + e.getMessage(), e);
        }
    }
}
