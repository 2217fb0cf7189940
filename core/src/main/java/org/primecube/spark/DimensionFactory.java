package org.primecube.spark;

import static org.apache.spark.sql.functions.col;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.primecube.io.SourceTable;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.model.Origin;
import org.primecube.plan.Aggregation;
import org.primecube.plan.Grain;
import org.primecube.plan.Statistics;
import org.primecube.plan.Term;
import org.primecube.plan.Terms;

/** Chooses how a script holds each dimension's members. */
public record DimensionFactory(Warehouse warehouse, StoredMembers stored) {
/** The context of a script that reads these cubes. */
public static Star context(Warehouse warehouse, Terms terms, List<CubeSchema> cubes, StoredMembers stored) { return new Star(warehouse, terms, cubes, new DimensionFactory(warehouse, stored)::choose); }

    /** The rows that the members of a dimension of fact columns are found in. */
    private LevelRows combinations(Dimension dimension, CubeSchema cube) {
        String[] names = Stream.concat(
                        dimension.bottom().andAbove().stream().map(LevelRows::valueName),
                        dimension.levels().stream()
                                .filter(level -> level.order() != null)
                                .map(LevelRows::orderName))
                .toArray(String[]::new);
        return stored.combinations(dimension, cube)
                .map(rows -> LevelRows.ofSpelled(new SourceTable(rows.toDF(names), rows::count), dimension))
                .orElseGet(() -> warehouse.levelRowsOfFacts(dimension, cube));
    }

    private Members choose(Star star, Dimension dimension) { List<CubeSchema> users = star.users(dimension);
        if (dimension.origin() instanceof Origin.Calendar calendar) {
            return new CalendarMembers(dimension, calendar);
        }
        if (dimension.origin() instanceof Origin.FactColumns columns) {
            return new FactMembers(warehouse, dimension, columns, users, cube -> combinations(dimension, cube));
        }
        LevelRows rows = stored.digest(dimension)
                .map(digest -> LevelRows.ofSpelled(digest, dimension))
                .orElseGet(() -> warehouse.levelRows(dimension, users.get(0)));
        TableKey key = TableKey.of(warehouse, dimension, users);
        return rows.table().estimatedRows().getAsLong() <= star.settings().heldRows()
                ? new HeldMembers(warehouse, key, rows)
                : new JoinedMembers(star, key, rows);
    }

}
