package org.primecube.spark.source;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.storage.StorageLevel;
import org.primecube.DataException;
import org.primecube.algebra.bind.Catalog;
import org.primecube.algebra.type.Type;
import org.primecube.io.Lazy;
import org.primecube.io.scan.DataFile;
import org.primecube.io.scan.SourceTable;
import org.primecube.io.schema.ColumnNotes;
import org.primecube.io.schema.ColumnNotes.Need;
import org.primecube.io.source.Sources;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.model.Model;
import org.primecube.model.Origin;
import org.primecube.model.Source;
import org.primecube.script.Name;
import org.primecube.spark.kernel.vector.BroadcastValue;

/** Opens a model's sources on one session, and keeps what has been loaded, cached or broadcast from them. */
public final class SourceCache implements Catalog, AutoCloseable {
    private static final int SHORT_ARRAY = 2048;

    private final SparkSession spark;
    private final JavaSparkContext context;
    private final Sources sources;
    private final Consumer<String> warnings;
    private final Map<CubeSchema, SourceTable> parts = new ConcurrentHashMap<>();
    private final Map<CubeSchema, CubeSchema> wholes = new ConcurrentHashMap<>();
    private final Set<CubeSchema> sampled = ConcurrentHashMap.newKeySet();
    private final Set<List<Object>> unmatched = ConcurrentHashMap.newKeySet();
    private final Map<Object, Supplier<Object>> remembered = new ConcurrentHashMap<>();
    private final List<Runnable> releases = Collections.synchronizedList(new ArrayList<>());

    private volatile Function<CubeSchema, Optional<SourceTable>> outlines = cube -> Optional.empty();

    public SourceCache(SparkSession spark, Map<String, Dataset<Row>> replaced, Consumer<String> warnings) {
        this.spark = spark;
        this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        this.sources = new Sources(spark, replaced, warnings);
        this.warnings = warnings;
    }

    public SparkSession spark() {
        return spark;
    }

    public SourceTable open(Source source) {
        return sources.open(source);
    }

    public SourceTable facts(CubeSchema cube) {
        SourceTable part = parts.get(cube);
        SourceTable facts = part == null ? open(cube.source()) : part;
        if (!schema(facts).equals(schema(outlines.apply(cube).orElse(facts)))) {
            throw new DataException(
                    "the facts of " + cube
                            + " now read as other types than when its aggregates were built. Run `primecube build` on the model.");
        }
        return facts;
    }

    /** Whether a cube's facts were opened from a few of their files, so that a scan may find one that differs. */
    public boolean isSampled(CubeSchema cube) {
        return sampled.contains(cube);
    }

    private static String schema(SourceTable table) {
        return table.rows().schema().catalogString();
    }

    /** The columns and size of a cube's facts. It may have no rows. */
    public SourceTable outline(CubeSchema cube) {
        return outlines.apply(cube).orElseGet(() -> facts(cube));
    }

    /** Says where the columns and size of a cube's facts are known without opening them, which for a text file is to read it. */
    public void outlinesFrom(Function<CubeSchema, Optional<SourceTable>> known) {
        outlines = known;
    }

    /** A source's files, where it has any. */
    public Optional<List<DataFile>> list(Source source) {
        return sources.list(source);
    }

    /** Makes these rows the facts of a cube that is no cube of the model, but some of the facts of one. */
    public void define(CubeSchema part, CubeSchema whole, SourceTable facts) {
        wholes.put(part, whole);
        parts.put(part, facts);
    }

    /** The cube of the model that a {@link #define}d part is of, or else the cube itself. */
    public CubeSchema whole(CubeSchema cube) {
        return wholes.getOrDefault(cube, cube);
    }

    public boolean isPart(CubeSchema cube) {
        return parts.containsKey(cube);
    }

    public void warn(String message) {
        warnings.accept(message);
    }

    /** What {@code make} gave the first time that it was asked for under this key. */
    public <T> T remember(Class<T> kind, Object key, Supplier<T> make) {
        return kind.cast(remembered
                .computeIfAbsent(List.of(kind, key), absent -> new Lazy<>(make::get))
                .get());
    }

    /** The dimensions, each with its cube, in whose tables no fact has found its key. */
    public Set<List<Object>> unmatched() {
        return unmatched;
    }

    public <T> BroadcastValue<T> broadcast(T value) {
        BroadcastValue<T> shared = BroadcastValue.of(context, value);
        // A Dataset that the caller still holds would fetch it again, so it is not destroyed.
        releases.add(shared.broadcast()::unpersist);
        return shared;
    }

    /** A value for tasks to read. A short array travels with the task, which is quicker than a broadcast. */
    public <T> Supplier<T> share(T value, int length) {
        if (length <= SHORT_ARRAY) {
            return (Supplier<T> & Serializable) () -> value;
        }
        BroadcastValue<T> broadcast = broadcast(value);
        return (Supplier<T> & Serializable) broadcast::value;
    }

    public Dataset<Row> persist(Dataset<Row> rows) {
        if (rows.storageLevel().equals(StorageLevel.NONE())) {
            rows.persist(StorageLevel.MEMORY_AND_DISK());
            releases.add(rows::unpersist);
        }
        return rows;
    }

    /** The rows that a dimension's levels are read from: its table, or else the {@link #outline} of the cube's facts. */
    public LevelRows levelRows(Dimension dimension, CubeSchema cube) {
        return dimension.origin() instanceof Origin.Table table
                ? remember(LevelRows.class, table, () -> LevelRows.ofTable(this, dimension, table))
                : remember(
                        LevelRows.class,
                        List.of(dimension, cube),
                        () -> LevelRows.ofFacts(outline(cube), dimension, cube));
    }

    public LevelRows levelRowsOfFacts(Dimension dimension, CubeSchema cube) {
        return LevelRows.ofFacts(facts(cube), dimension, cube);
    }

    /** A fact column's name and type. */
    public StructField factColumn(CubeSchema cube, Name column) {
        checkReadable(cube, column);
        return LevelRows.field(outline(cube).rows().schema(), column, "the facts of " + cube.name());
    }

    /** See {@link ColumnNotes#notation}. */
    public String notation(CubeSchema cube, String column) {
        return outline(cube).notes().notation(column);
    }

    @Override
    public void checkReadable(CubeSchema cube, Name column) {
        outline(cube).notes().check(column.text(), Need.ANY);
    }

    @Override
    public void checkNumbers(CubeSchema cube, Name column) {
        outline(cube).notes().check(column.text(), Need.NUMBERS);
    }

    @Override
    public Map<String, Type> factColumns(CubeSchema cube) {
        Map<String, Type> columns = new LinkedHashMap<>();
        for (StructField field : outline(cube).rows().schema().fields()) {
            // A condition is never null, and a Boolean column may be.
            columns.put(
                    field.name(),
                    field.dataType().equals(DataTypes.BooleanType)
                            ? Type.exact(1, 0)
                            : ColumnNotes.isValueless(field) ? Type.NULL : SparkTypes.of(field.dataType()));
        }
        return columns;
    }

    @Override
    public List<String> firstTexts(CubeSchema cube, String column) {
        return LevelValues.first(this, facts(cube), column);
    }

    @Override
    public List<String> firstTexts(CubeSchema cube, Level level) {
        Dimension dimension = level.dimension();
        LevelRows rows = dimension.hasTable() ? levelRows(dimension, cube) : levelRowsOfFacts(dimension, cube);
        return LevelValues.first(this, rows.table(), rows.value(level).name());
    }

    @Override
    public Type type(Level level, List<CubeSchema> cubes) {
        return SparkTypes.of(valueType(level, cubes));
    }

    public DataType valueType(Level level, List<CubeSchema> cubes) {
        return cubes.stream()
                .filter(cube -> cube.dimensions().contains(level.dimension()))
                .map(cube -> levelRows(level.dimension(), cube).value(level).dataType())
                .reduce(KeyTypes::common)
                .orElseThrow();
    }

    @Override
    public void check(CubeSchema cube) {
        List<Runnable> openings = new ArrayList<>();
        new Model(List.of(cube))
                .sources()
                .forEach(source ->
                        openings.add(source.equals(cube.source()) ? () -> outline(cube) : () -> open(source)));
        Parallel.run(openings);
        for (Dimension dimension : cube.dimensions()) {
            for (Name column : cube.key(dimension)) {
                DataType type = factColumn(cube, column).dataType();
                if (dimension.isCalendar()) {
                    outline(cube).notes().check(column.text(), Need.DATES);
                }
                if (dimension.isCalendar() && !CalendarTypes.reads(type)) {
                    throw column.position()
                            .error("the calendar " + dimension
                                    + " needs a column of dates, timestamps or yyyymmdd keys, but '" + column.text()
                                    + "' is " + type.simpleString());
                }
            }
            if (!dimension.isCalendar()) {
                levelRows(dimension, cube);
            }
        }
    }

    @Override
    public void close() {
        if (!spark.sparkContext().isStopped()) {
            List.copyOf(releases).forEach(Runnable::run);
        }
        releases.clear();
        remembered.clear();
    }
}
