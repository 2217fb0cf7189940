package org.primecube.io.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.primecube.io.infer.TextColumn;
import org.primecube.io.scan.Piece;
import org.primecube.io.scan.PieceRows;
import org.primecube.script.Name;

/** Reads the cells of some columns. The code that found the types reads the values, so the two cannot disagree. */
final class TextRows implements PieceRows {
    private record Wanted(int place, TextColumn column, Function<Object, @Nullable Object> reader) {}

    private final Piece piece;
    private final Records records;
    private final Map<String, Wanted> byName = new HashMap<>();
    private final List<@Nullable Wanted> byCell = new ArrayList<>();

    private TextRows(
            Piece piece,
            List<String> wanted,
            List<TextColumn> columns,
            TextOptions options,
            Configuration configuration) {
        this.piece = piece;
        for (TextColumn column : columns) {
            if (wanted.contains(column.name())) {
                byName.put(
                        Name.fold(column.name()), new Wanted(wanted.indexOf(column.name()), column, column.reader()));
            }
        }
        try {
            this.records = Records.open(piece, options, configuration);
        } catch (IOException e) {
            throw Records.fault(piece, e);
        }
    }

    static Opener opener(List<TextColumn> columns, TextOptions options) {
        return (piece, wanted, configuration) -> new TextRows(piece, wanted, columns, options, configuration);
    }

    @Override
    public boolean next(@Nullable Object[] values) {
        List<Object> cells;
        try {
            cells = records.next();
        } catch (IOException e) {
            throw Records.fault(piece, e);
        }
        if (cells == null) {
            return false;
        }
        for (int index = 0; index < cells.size(); index++) {
            if (index == byCell.size()) {
                byCell.add(byName.get(Name.fold(records.columns().get(index))));
            }
            Wanted wanted = byCell.get(index);
            Object cell = cells.get(index);
            if (wanted != null && !wanted.column().isNull(cell)) {
                Object value = wanted.reader().apply(cell);
                if (value == null) {
                    throw records.error(wanted.column().misfit(cell));
                }
                values[wanted.place()] = value;
            }
        }
        return true;
    }

    @Override
    public void close() throws IOException {
        records.close();
    }
}
