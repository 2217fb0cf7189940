package org.primecube.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URI;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.primecube.io.scan.DataFile;
import org.primecube.io.sink.StoreFolder;
import org.primecube.store.Manifest.Stamp;

/** Tells a source's file from any other version of it. Names are relative to the store, so that both can be moved together. */
record Stamps(StoreFolder store) {
    /** Enough for a small text file, and for the statistics in a Parquet footer. */
    private static final int TAIL_BYTES = 32 << 10;

    Stamp of(DataFile file) {
        URI uri = URI.create(file.uri());
        return new Stamp(name(uri), file.length(), file.modified(), "file".equals(uri.getScheme()) ? tail(uri) : 0);
    }

    /** A file's name in a manifest, which leaves out the user's name and password. */
    String name(URI file) {
        URI base = store.path().toUri();
        if (!Objects.equals(file.getScheme(), base.getScheme()) || !host(file).equals(host(base))) {
            return file.getScheme() + "://" + host(file) + file.getPath();
        }
        List<String> own = names(file);
        List<String> other = names(base);
        int shared = 0;
        while (shared < Math.min(own.size(), other.size()) && own.get(shared).equals(other.get(shared))) {
            shared++;
        }
        return Stream.concat(
                        Collections.nCopies(other.size() - shared, "..").stream(),
                        own.stream().skip(shared))
                .collect(Collectors.joining("/"));
    }

    /** A URI's authority without its login. A user's name with no password stays, since on Azure it is the container. */
    private static String host(URI uri) {
        return Objects.requireNonNullElse(uri.getAuthority(), "").replaceFirst("^[^@]*:[^@]*@", "");
    }

    private static List<String> names(URI uri) {
        return Arrays.stream(uri.getPath().split("/"))
                .filter(name -> !name.isEmpty())
                .toList();
    }

    private static long tail(URI uri) {
        try (RandomAccessFile file = new RandomAccessFile(uri.getPath(), "r")) {
            byte[] bytes = new byte[(int) Math.min(file.length(), TAIL_BYTES)];
            file.seek(file.length() - bytes.length);
            file.readFully(bytes);
            CRC32C sum = new CRC32C();
            sum.update(bytes);
            return sum.getValue();
        } catch (IOException e) {
            // No checksum is negative, so the file counts as changed, and whoever reads it reports the fault.
            return -1;
        }
    }
}
