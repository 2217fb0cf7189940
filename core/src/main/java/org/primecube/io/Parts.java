package org.primecube.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;

/** Has the executors write rows into a new folder, one file for each partition. */
final class Parts {
    private final FileSystem system;
    private final Path folder;

    Parts(FileSystem system, Path folder) {
        this.system = system;
        this.folder = folder;
    }

    /** The files that were written: at least one, even for no rows. */
    List<Path> write(Dataset<Row> rows, Format format) throws IOException {
        return switch (format) {
            case PARQUET -> parquet(rows);
            case CSV -> csv(rows);
        };
    }

    private List<Path> parquet(Dataset<Row> rows) throws IOException {
        rows.write().option("maxRecordsPerFile", 0).parquet(folder.toString());
        return written();
    }

    /** Spark's CSV writer would use exponents and the session's zone, and drop a row that is one null. */
    private List<Path> csv(Dataset<Row> rows) throws IOException {
        String header = ValueText.csvRecord(List.of(rows.columns()));
        rows.mapPartitions((MapPartitionsFunction<Row, String>) part -> lines(header, part), Encoders.STRING())
                .write()
                .option("maxRecordsPerFile", 0)
                .option("compression", "none")
                .text(folder.toString());
        List<Path> parts = new ArrayList<>();
        for (Path text : written()) {
            Path part = csvPart(parts.size());
            if (system.getFileStatus(text).getLen() == 0) {
                system.delete(text, false);
            } else if (system.rename(text, part)) {
                parts.add(part);
            } else {
                throw new IOException("cannot rename " + Locations.display(text));
            }
        }
        if (parts.isEmpty()) {
            try (OutputStream output = system.create(csvPart(0))) {
                output.write((header + "\n").getBytes(UTF_8));
            }
            parts.add(csvPart(0));
        }
        return parts;
    }

    private Path csvPart(int number) {
        return Locations.child(folder, String.format(Locale.ROOT, "part-%05d.csv", number));
    }

    /** The parts in the order of their partitions. Checksum files are removed, since they would not follow a rename. */
    private List<Path> written() throws IOException {
        for (FileStatus checksum :
                system.listStatus(folder, path -> path.getName().endsWith(".crc"))) {
            system.delete(checksum.getPath(), false);
        }
        return Arrays.stream(system.listStatus(folder, path -> !Locations.isHidden(path.getName())))
                .map(FileStatus::getPath)
                .sorted(Comparator.comparing((Path path) -> path.getName().length())
                        .thenComparing(Path::getName))
                .toList();
    }

    private static Iterator<String> lines(String header, Iterator<Row> rows) {
        return new Iterator<>() {
            private boolean started;

            @Override
            public boolean hasNext() {
                return rows.hasNext();
            }

            @Override
            public String next() {
                if (started) {
                    return ValueText.csvRecord(ValueText.values(rows.next()));
                }
                started = true;
                return header;
            }
        };
    }
}
