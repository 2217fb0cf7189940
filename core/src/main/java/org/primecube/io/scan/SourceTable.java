package org.primecube.io.scan;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.io.schema.ColumnNotes;

/**
 * An opened source.
 *
 * @param estimatedRows about how many rows it has, within a factor of two or so. It may read the source, so it is not for facts.
 * @param guessedRows the same, or more, as far as that can be told without reading it
 * @param files empty for a database table, a catalog table, a lake table and a caller's Dataset
 */
public record SourceTable(
        Dataset<Row> rows,
        LongSupplier estimatedRows,
        Supplier<OptionalLong> guessedRows,
        Optional<Listing> files,
        ColumnNotes notes) {
    /** The files that {@link #rows} reads. */
    public interface Listing {
        /** In the order of their paths. */
        List<DataFile> files();

        /** The rows of some of {@link #files}, with the columns and types of the whole source. */
        Dataset<Row> only(List<DataFile> files);
    }

    /** A table whose size costs nothing to tell. */
    public SourceTable(Dataset<Row> rows, LongSupplier estimatedRows) {
        this(
                rows,
                estimatedRows,
                () -> OptionalLong.of(estimatedRows.getAsLong()),
                Optional.empty(),
                new ColumnNotes());
    }

    public SourceTable withNotes(ColumnNotes found) {
        return new SourceTable(rows, estimatedRows, guessedRows, files, found);
    }

    public SourceTable withFiles(Listing listing, ColumnNotes found) {
        return new SourceTable(rows, estimatedRows, guessedRows, Optional.of(listing), found);
    }
}
