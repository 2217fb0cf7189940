package org.primecube.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.LimitInputStream;

/** The lines of a file of {@code length} bytes that start at or after byte {@code start} and before {@code end}. */
record CsvPiece(URI file, long length, long start, long end) implements Serializable {
    static CsvPiece whole(FileStatus file) {
        return new CsvPiece(file.getPath().toUri(), file.getLen(), 0, file.getLen());
    }

    List<CsvPiece> cut(long bytes) {
        List<CsvPiece> pieces = new ArrayList<>();
        long from = start;
        do {
            pieces.add(new CsvPiece(file, length, from, Math.min(end, from + bytes)));
            from += bytes;
        } while (from < end);
        return pieces;
    }

    String fileName() {
        return Locations.display(new Path(file));
    }

    CsvRecords open(Configuration configuration, char delimiter) throws IOException {
        Path path = new Path(file);
        FSDataInputStream input = Locations.fileSystem(path, configuration).open(path);
        try {
            long from = lineStart(input, start);
            long to = lineStart(input, end);
            input.seek(from);
            return new CsvRecords(
                    new InputStreamReader(new LimitInputStream(input, to - from), UTF_8.newDecoder()),
                    from == 0 ? fileName() : fileName() + " from byte " + from,
                    delimiter);
        } catch (IOException e) {
            IOUtils.closeStream(input);
            throw e;
        }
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
