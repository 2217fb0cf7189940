package org.primecube.spark.dimension;

import java.util.List;
import java.util.stream.Stream;
import org.primecube.io.scan.SourceTable;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.model.Origin;
import org.primecube.plan.ir.Terms;
import org.primecube.spark.frame.Members;
import org.primecube.spark.frame.Star;
import org.primecube.spark.source.LevelRows;
import org.primecube.spark.source.StoredMembers;
import org.primecube.spark.source.Warehouse;

/** Chooses how a script holds each dimension's members. */
public record DimensionFactory(Warehouse warehouse, StoredMembers stored) {
    /** The context of a script that reads these cubes. */
    public static Star context(Warehouse warehouse, Terms terms, List<CubeSchema> cubes, StoredMembers stored) {
        return new Star(warehouse, terms, cubes, new DimensionFactory(warehouse, stored)::choose);
    }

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

    private Members choose(Star star, Dimension dimension) {
        List<CubeSchema> users = star.users(dimension);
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
