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
import org.primecube.io.scan.Split;
import org.primecube.io.scan.SplitRows;
import org.primecube.script.Name;

/** Reads the cells of some columns. The code that found the types reads the values, so the two cannot disagree. */
final class TextRows implements SplitRows {
    private record Wanted(int place, TextColumn column, Function<Object, @Nullable Object> reader) {}

    private final Split split;
    private final Records records;
    private final Map<String, Wanted> byName = new HashMap<>();
    private final List<@Nullable Wanted> byCell = new ArrayList<>();

    private TextRows(
            Split split,
            List<String> wanted,
            List<TextColumn> columns,
            TextOptions options,
            Configuration configuration) {
        this.split = split;
        for (TextColumn column : columns) {
            if (wanted.contains(column.name())) {
                byName.put(
                        Name.fold(column.name()), new Wanted(wanted.indexOf(column.name()), column, column.reader()));
            }
        }
        try {
            this.records = Records.open(split, options, configuration);
        } catch (IOException e) {
            throw Records.fault(split, e);
        }
    }

    static Opener opener(List<TextColumn> columns, TextOptions options) {
        return (split, wanted, configuration) -> new TextRows(split, wanted, columns, options, configuration);
    }

    @Override
    public boolean next(@Nullable Object[] values) {
        List<Object> cells;
        try {
            cells = records.next();
        } catch (IOException e) {
            throw Records.fault(split, e);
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
