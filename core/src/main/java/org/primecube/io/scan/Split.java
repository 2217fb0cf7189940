package org.primecube.io.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.LimitInputStream;
import org.jspecify.annotations.Nullable;
import org.primecube.io.Locations;
import org.primecube.io.TextDecoder;

/**
 * The lines or batches of a file of {@code length} bytes that start at or after byte {@code start} and before {@code end}.
 *
 * @param folders the names of the folders between the source's root and the file
 */
public record Split(URI file, List<String> folders, long length, long start, long end) implements Serializable {
    private static final int BUFFER = 1 << 16;

    public static Split whole(SourceFiles.Entry file) {
        long length = file.status().getLen();
        return new Split(file.path().toUri(), List.copyOf(file.folders()), length, 0, length);
    }

    public Split whole() {
        return new Split(file, folders, length, 0, length);
    }

    public List<Split> cut(long bytes) {
        List<Split> splits = new ArrayList<>();
        long from = start;
        do {
            splits.add(new Split(file, folders, length, from, Math.min(end, from + bytes)));
            from += bytes;
        } while (from < end);
        return splits;
    }

    public Path path() {
        return new Path(file);
    }

    public String fileName() {
        return Locations.display(path());
    }

    public FSDataInputStream open(Configuration configuration) throws IOException {
        return Locations.fileSystem(path(), configuration).open(path());
    }

    /** Whether a byte that is a line feed is sure to end a line. */
    public boolean hasPlainLines(Configuration configuration, @Nullable Charset encoding) throws IOException {
        try (InputStream input = open(configuration)) {
            byte[] head = input.readNBytes(TextDecoder.HEAD);
            Charset found = encoding(head, encoding);
            return !isGzip(head)
                    && (found.equals(UTF_8)
                            || (found.canEncode() && found.newEncoder().maxBytesPerChar() == 1));
        }
    }

    /** The split's lines, unpacked and decoded, with no byte-order mark. */
    public Reader text(Configuration configuration, @Nullable Charset encoding) throws IOException {
        FSDataInputStream input = open(configuration);
        try {
            long from = lineStart(input, start);
            long to = lineStart(input, end);
            if (input.getPos() != from) {
                input.seek(from);
            }
            InputStream bytes = new BufferedInputStream(new LimitInputStream(input, to - from), BUFFER);
            if (start > 0) {
                return TextDecoder.reader(bytes, Objects.requireNonNullElse(encoding, UTF_8));
            }
            if (isGzip(head(bytes))) {
                bytes = new BufferedInputStream(new GZIPInputStream(bytes, BUFFER), BUFFER);
            }
            byte[] head = head(bytes);
            Charset found = encoding(head, encoding);
            if (new String(head, found).startsWith("\uFEFF") || found.name().startsWith("UTF-32")) {
                bytes.skipNBytes(TextDecoder.marked(head).isPresent() ? "\uFEFF".getBytes(found).length : 0);
            }
            return TextDecoder.reader(bytes, found);
        } catch (IOException e) {
            IOUtils.closeStream(input);
            throw e;
        }
    }

    private static Charset encoding(byte[] head, @Nullable Charset given) {
        return given != null && !given.name().startsWith("UTF-")
                ? given
                : TextDecoder.marked(head).orElse(Objects.requireNonNullElse(given, UTF_8));
    }

    private static boolean isGzip(byte[] head) {
        return head.length > 1 && head[0] == (byte) 0x1F && head[1] == (byte) 0x8B;
    }

    private static byte[] head(InputStream bytes) throws IOException {
        bytes.mark(TextDecoder.HEAD);
        byte[] head = bytes.readNBytes(TextDecoder.HEAD);
        bytes.reset();
        return head;
    }

    private long lineStart(FSDataInputStream input, long offset) throws IOException {
        if (offset == 0 || offset == length) {
            return offset;
        }
        input.seek(offset - 1);
        InputStream bytes = new BufferedInputStream(input);
        long place = offset;
        while (place < length && bytes.read() != '\n') {
            place++;
        }
        return place;
    }
}
