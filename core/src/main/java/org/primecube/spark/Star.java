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

/** The cubes that one script reads, with their dimensions. */
public final class Star implements Statistics {
    private final Warehouse warehouse;
    private final Settings settings;
    private final Terms terms;
    private final StoredMembers stored;
    private final List<CubeSchema> cubes;
    private final Map<Dimension, Members> members = new ConcurrentHashMap<>();
    private final AtomicInteger names = new AtomicInteger();

    public Star(Warehouse warehouse, Terms terms, List<CubeSchema> cubes, StoredMembers stored) {
        this.stored = stored;
        this.warehouse = warehouse;
        this.settings = Settings.of(warehouse.spark());
        this.terms = terms;
        this.cubes = cubes;
    }

    Warehouse warehouse() {
        return warehouse;
    }

    Settings settings() {
        return settings;
    }

    public Terms terms() {
        return terms;
    }

    Members members(Dimension dimension) {
        return members.computeIfAbsent(dimension, this::choose);
    }

    List<CubeSchema> users(Dimension dimension) {
        return cubes.stream()
                .filter(cube -> cube.dimensions().contains(dimension))
                .toList();
    }

    /** The rows that the members of a dimension of fact columns are found in. */
    private LevelRows combinations(Dimension dimension, CubeSchema cube) {
        String[] names = Stream.concat(
                        dimension.bottom().andAbove().stream().map(SpelledLevels::valueName),
                        dimension.levels().stream()
                                .filter(level -> level.order() != null)
                                .map(SpelledLevels::orderName))
                .toArray(String[]::new);
        return stored.combinations(dimension, cube)
                .map(rows -> LevelRows.ofSpelled(new SourceTable(rows.toDF(names), rows::count), dimension))
                .orElseGet(() -> warehouse.levelRowsOfFacts(dimension, cube));
    }

    private Members choose(Dimension dimension) {
        List<CubeSchema> users = users(dimension);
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
        return rows.table().estimatedRows().getAsLong() <= settings.heldRows()
                ? new HeldMembers(warehouse, key, rows)
                : new JoinedMembers(this, key, rows);
    }

    @Override
    public boolean isJoined(Level level) {
        return !level.isBottom() && members(level.dimension()) instanceof JoinedMembers;
    }

    @Override
    public boolean isSmall(double groups) {
        return groups <= settings.smallRows();
    }

    @Override
    public boolean canBroadcast(Level level) {
        return members(level.dimension()).isNumbered(level)
                && members(level.dimension()).count(level) <= settings.heldRows();
    }

    @Override
    public boolean sharesPass(Collection<Aggregation> aggregations) {
        return settings.kernel() && aggregations.stream().allMatch(KernelFolds::suits);
    }

    @Override
    public double groups(Grain grain) {
        double groups = 1;
        for (Level level : grain.levels()) {
            groups *= members(level.dimension()).count(level);
        }
        return groups;
    }

    @Override
    public double facts(CubeSchema cube) {
        return warehouse.outline(cube).guessedRows().get().stream()
                .asDoubleStream()
                .findFirst()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** A column name that no other frame of this script has, so that joins need no qualifiers. */
    String freshName() {
        return "_primecube_" + names.incrementAndGet();
    }

    /** Names an expression, and notes in {@code stored} that the column of that name is the term. */
    Column store(Term term, Column expression, Map<Term, Column> stored) {
        String name = freshName();
        stored.put(term, col(name));
        return expression.as(name);
    }
}
