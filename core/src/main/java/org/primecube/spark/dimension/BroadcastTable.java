package org.primecube.spark.dimension;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.primecube.DataException;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.scan.CodedColumns;
import org.primecube.spark.kernel.scan.Inputs;
import org.primecube.spark.kernel.vector.CodedColumn;
import org.primecube.spark.kernel.vector.KeyIndex;
import org.primecube.spark.kernel.vector.Vector;
import org.primecube.spark.source.HeldTables;
import org.primecube.spark.source.LevelRows;

/** A dimension table on the driver, checked to be sound. The roles of a dimension share one. */
final class BroadcastTable {
    /** The least and the greatest of the keys' codes, and whether some code between them is no key's. */
    record KeyRange(long low, long high, boolean hasGaps) {}

    private final Dimension dimension;
    private final List<CodedColumn> values;
    private final Map<Integer, CodedColumn> orders = new HashMap<>();
    /** From a key to its row. Any other key goes to the row of the orphans. */
    private final KeyIndex index;
    /** Each row's Bottom member. A row with a null key has none, and is left out. */
    private final int[] bottoms;

    private final boolean keysRepeat;
    private final KeyRange range;
    private final Map<Integer, BroadcastLevel> levels = new HashMap<>();

    BroadcastTable(LevelRows rows, TableKey key, HeldTables held) {
        rows.snowflake().checkWidths();
        this.dimension = key.dimension();
        Inputs inputs = new Inputs(rows.table().rows());
        StructField bottom = rows.value(dimension.bottom());
        VectorExpression.Input match = key.isPlain(bottom.dataType())
                ? inputs.column(bottom.name())
                : inputs.computed(key.match(key.ofTable(rows)), key.matchType());
        List<VectorExpression.Input> wanted = Stream.concat(
                        Stream.of(match),
                        Stream.concat(rows.values().stream(), rows.orders().values().stream())
                                .map(field -> inputs.column(field.name())))
                .distinct()
                .toList();
        Dataset<Row> table = rows.table().rows();
        List<CodedColumn> columns = CodedColumns.collect(inputs, table, wanted, held.mostBytes())
                .orElseThrow(() -> held.refuse(key.dimension().origin()));
        if (Arrays.stream(columns.get(0).codes()).anyMatch(code -> code == Vector.NULL)) {
            int[] keyed = IntStream.range(0, columns.get(0).codes().length)
                    .filter(row -> columns.get(0).code(row) != Vector.NULL)
                    .toArray();
            columns.forEach(column -> column.retain(keyed));
        }
        Function<StructField, CodedColumn> column = field -> columns.get(wanted.indexOf(inputs.column(field.name())));
        this.values = rows.values().stream().map(column).toList();
        rows.orders().forEach((level, field) -> orders.put(level, column.apply(field)));
        long[] keys = columns.get(0).codes();
        this.index = KeyIndex.rows(columns.get(0));
        this.bottoms = new int[keys.length + 1];
        int count = 0;
        for (int row = 0; row <= keys.length; row++) {
            int first = row == keys.length ? row : index.numbered().find(keys[row]);
            bottoms[row] = first == row ? count++ : bottoms[first];
        }
        this.keysRepeat = count <= keys.length;
        LongSummaryStatistics codes = Arrays.stream(keys).summaryStatistics();
        this.range = new KeyRange(
                codes.getMin(), codes.getMax(), keys.length == 0 || codes.getMax() - codes.getMin() != count - 2L);
        checkSoundness();
    }

    /** Each row's value at Bottom. */
    CodedColumn keys() {
        return values.get(0);
    }

    KeyRange range() {
        return range;
    }

    KeyIndex index() {
        return index;
    }

    synchronized BroadcastLevel level(Level level) {
        BroadcastLevel loaded = levels.get(level.index());
        if (loaded == null) {
            Level within = level.within();
            BroadcastLevel inside = within == null ? null : level(within);
            List<BroadcastLevel> parents = level.isBottom()
                    ? List.of()
                    : level.parents().stream().map(this::level).toList();
            CodedColumn column = values.get(level.index());
            loaded = new BroadcastLevel(
                    column,
                    orders.get(level.index()),
                    inside,
                    parents,
                    level.isBottom() ? bottoms : BroadcastLevel.identify(column, inside, parents));
            levels.put(level.index(), loaded);
        }
        return loaded;
    }

    /** Coarse levels come first, so that a fault is reported where it lies, and not at each level below. */
    private void checkSoundness() {
        List<Level> coarseFirst = new ArrayList<>(dimension.bottom().andAbove());
        Collections.reverse(coarseFirst);
        for (Level level : coarseFirst) {
            for (Level parent : level.isBottom() && !keysRepeat ? List.<Level>of() : level.parents()) {
                int[] members = level(level).memberOfRow();
                int[] parents = level(parent).memberOfRow();
                int[] expected = level(level).up(level(parent));
                for (int row = 0; row < members.length; row++) {
                    if (parents[row] != expected[members[row]]) {
                        throw twoParents(level, parent, level(level).row(members[row]), row);
                    }
                }
            }
        }
    }

    /** The error for a member with two parents. They may have one value, and differ only further up. */
    private DataException twoParents(Level level, Level parent, int first, int second) {
        Level differing = parent.andAbove().stream()
                .filter(above -> values.get(above.index()).compare(first, second) != 0)
                .findFirst()
                .orElseThrow();
        CodedColumn column = values.get(differing.index());
        return SoundnessErrors.twoParents(
                level, values.get(level.index()).value(first), differing, column.value(first), column.value(second));
    }
}
