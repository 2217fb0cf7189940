package org.primecube.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.FieldVector;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;

/** Reads some columns of an Arrow file. */
final class ArrowPieceRows implements PieceRows {
    /** {@code values} is another vector than {@code column} where that holds places in a dictionary. */
    private record Wanted(int place, FieldVector column, FieldVector values, ArrowValues reader) {}

    private final Piece piece;
    private final ArrowBatches batches;
    private final List<String> names;
    private final Partitions partitions;
    private final List<Wanted> wanted = new ArrayList<>();
    private int row;
    private int rows;

    private ArrowPieceRows(Piece piece, ArrowBatches batches, List<String> names, Partitions partitions) {
        this.piece = piece;
        this.batches = batches;
        this.names = names;
        this.partitions = partitions;
    }

    static Opener opener(Partitions partitions) {
        return (piece, names, configuration) ->
                new ArrowPieceRows(piece, new ArrowBatches(piece, configuration), names, partitions);
    }

    @Override
    public boolean next(@Nullable Object[] values) throws IOException {
        while (row == rows) {
            if (!load()) {
                return false;
            }
        }
        for (Wanted own : wanted) {
            if (!own.column().isNull(row)) {
                int at = own.column().getField().getDictionary() == null
                        ? row
                        : (int) ((BaseIntVector) own.column()).getValueAsLong(row);
                values[own.place()] =
                        own.values().isNull(at) ? null : own.reader().value().apply(at);
            }
        }
        row++;
        return true;
    }

    private boolean load() throws IOException {
        try {
            if (!batches.next()) {
                return false;
            }
        } catch (IOException | RuntimeException e) {
            // Arrow has no exception type for a damaged batch, or one whose codec is missing.
            throw new DataException("cannot read '" + piece.fileName() + "' as Arrow: " + e.getMessage(), e);
        }
        row = 0;
        rows = batches.root().getRowCount();
        wanted.clear();
        for (FieldVector column : batches.root().getFieldVectors()) {
            for (int place = 0; place < names.size(); place++) {
                if (names.get(place).equalsIgnoreCase(column.getName()) && !partitions.has(column.getName())) {
                    FieldVector values = batches.values(column);
                    wanted.add(new Wanted(
                            place, column, values, ArrowValues.of(values).orElseThrow()));
                }
            }
        }
        return true;
    }

    @Override
    public void close() throws IOException {
        batches.close();
    }
}
