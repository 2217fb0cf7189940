package org.primecube.io.columnar;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.primecube.io.scan.SplitRows;
import org.primecube.io.schema.StoredColumn;

/** Reads some columns of an Arrow file. */
final class ArrowSplitRows implements SplitRows {
    private final ArrowBatches batches;
    private final List<StoredColumn> columns;
    private final List<ArrowValues> wanted = new ArrayList<>();
    private int row;
    private int rows;

    ArrowSplitRows(ArrowBatches batches, List<StoredColumn> columns) {
        this.batches = batches;
        this.columns = columns;
    }

    @Override
    public boolean next(@Nullable Object[] values) throws IOException {
        while (row == rows) {
            if (!load()) {
                return false;
            }
        }
        for (int place = 0; place < wanted.size(); place++) {
            values[place] = wanted.get(place).value().apply(row);
        }
        row++;
        return true;
    }

    private boolean load() throws IOException {
        if (!batches.next()) {
            return false;
        }
        row = 0;
        rows = batches.root().getRowCount();
        Map<List<String>, ArrowValues> found = new HashMap<>();
        for (ArrowBatches.Leaf leaf : batches.leaves()) {
            if (leaf.values() != null) {
                found.put(leaf.path(), leaf.values());
            }
        }
        wanted.clear();
        for (StoredColumn column : columns) {
            wanted.add(requireNonNull(found.get(column.path()), "it has changed since it was opened"));
        }
        return true;
    }

    @Override
    public void close() throws IOException {
        batches.close();
    }
}
