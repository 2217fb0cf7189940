package org.primecube.io.scan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.primecube.script.Name;

/** The formats of a source's files. */
public enum SourceFormat {
    PARQUET("Parquet", "PAR1", "parquet", "parq", "pq"),
    ORC("ORC", "ORC", "orc"),
    CSV("CSV", "", "csv", "txt"),
    TSV("TSV", "", "tsv", "tab"),
    JSON("JSON", "{", "json", "jsonl", "ndjson"),
    ARROW("Arrow", "ARROW1", "arrow", "arrows", "feather", "ipc"),
    XLSX("xlsx", "PK\3\4", "xlsx", "xlsm");

    /** The bytes that {@link #ofHead} looks at. */
    static final int HEAD = 8;

    private static final String GZIP = ".gz";

    private final String title;
    private final String magic;
    private final String extensions;

    SourceFormat(String title, String magic, String... extensions) {
        this.title = title;
        this.magic = magic;
        this.extensions = "|" + String.join("|", extensions) + "|";
    }

    public static SourceFormat named(Name name) {
        return find(name.text())
                .orElseThrow(() -> name.unknown(
                        "format",
                        Stream.concat(
                                        names().stream(),
                                        Arrays.stream(TableFormat.values()).map(TableFormat::provider))
                                .toList()));
    }

    /** A file's format by its extension, or by the one before .gz. */
    public static Optional<SourceFormat> ofFile(String fileName) {
        String name = Name.fold(fileName).endsWith(GZIP)
                ? fileName.substring(0, fileName.length() - GZIP.length())
                : fileName;
        return name.contains(".") ? find(name.substring(name.lastIndexOf('.') + 1)) : Optional.empty();
    }

    /** A file's format by its first bytes. */
    static Optional<SourceFormat> ofHead(byte[] head) {
        String start = new String(head, ISO_8859_1);
        return Arrays.stream(values())
                .filter(format -> !format.magic.isEmpty() && start.startsWith(format.magic))
                .findFirst();
    }

    static List<String> names() {
        return Arrays.stream(values()).map(SourceFormat::extension).toList();
    }

    /** The bytes that its files start with. */
    public String magic() {
        return magic;
    }

    public String extension() {
        return Name.fold(name());
    }

    /** Whether its files state the types of their columns. */
    public boolean isTyped() {
        return this == PARQUET || this == ORC || this == ARROW;
    }

    @Override
    public String toString() {
        return title;
    }

    private static Optional<SourceFormat> find(String name) {
        String sought = "|" + Name.fold(name) + "|";
        return Arrays.stream(values())
                .filter(format -> name.indexOf('|') < 0 && format.extensions.contains(sought))
                .findFirst();
    }
}
