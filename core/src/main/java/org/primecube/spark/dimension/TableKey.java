package org.primecube.spark.dimension;

import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.when;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.Literals;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;
import org.primecube.script.Name;
import org.primecube.spark.frame.Facts;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.expression.VectorExpression.Input;
import org.primecube.spark.source.KeyTypes;
import org.primecube.spark.source.LevelRows;
import org.primecube.spark.source.SourceCache;
import org.primecube.spark.source.SparkTypes;

/**
 * The key of a dimension with a table. A Bottom member is known by its key as the facts have it, so an orphan keeps its own, and the table
 * is not read to group by it. A key of several parts is a struct.
 *
 * @param types for each part, a type that holds the table's values and the facts'
 * @param tableTypes for each part, the type in the table
 */
public record TableKey(Dimension dimension, List<DataType> types, List<DataType> tableTypes) {
    public static TableKey of(SourceCache cache, Dimension dimension, List<CubeSchema> cubes) {
        return new TableKey(
                dimension,
                IntStream.range(0, dimension.key().size())
                        .mapToObj(part -> cubes.stream()
                                .map(cube -> cache.factColumn(
                                                cube, cube.key(dimension).get(part))
                                        .dataType())
                                .reduce(cache.valueType(dimension.key().get(part), cubes), KeyTypes::common))
                        .toList(),
                dimension.key().stream()
                        .map(level -> cache.valueType(level, cubes))
                        .toList());
    }

    Column assemble(List<Column> parts) {
        Column[] typed = IntStream.range(0, types.size())
                .mapToObj(part -> parts.get(part).cast(types.get(part)))
                .toArray(Column[]::new);
        return typed.length == 1
                ? typed[0]
                : struct(IntStream.range(0, typed.length)
                        .mapToObj(part -> typed[part].as("p" + part))
                        .toArray(Column[]::new));
    }

    public List<Column> parts(Column key) {
        return types.size() == 1
                ? List.of(key)
                : IntStream.range(0, types.size())
                        .mapToObj(part -> key.getField("p" + part))
                        .toList();
    }

    /** The Bottom member's own value. */
    public Column value(Column key) {
        return parts(key).get(types.size() - 1);
    }

    public DataType valueType() {
        return types.get(types.size() - 1);
    }

    public Column ofTable(LevelRows rows) {
        return assemble(IntStream.range(0, types.size())
                .mapToObj(part -> rows.value(dimension.key().get(part), types.get(part)))
                .toList());
    }

    Column ofFacts(Facts facts) {
        return ofColumns(facts.cube().key(dimension).stream().map(facts::field).toList());
    }

    /** The key that these fact columns hold. */
    public Column ofColumns(List<StructField> columns) {
        return assemble(IntStream.range(0, types.size())
                .mapToObj(part -> pointer(columns.get(part), part))
                .toList());
    }

    private Column pointer(StructField column, int part) {
        return KeyTypes.pointer(SparkTypes.read(column), column.dataType(), tableTypes.get(part), types.get(part));
    }

    List<CodedExpression> encode(Facts facts) {
        return IntStream.range(0, types.size())
                .mapToObj(part -> {
                    Name column = facts.cube().key(dimension).get(part);
                    return CodedExpression.of(
                            KeyTypes.spellsNumbers(facts.field(column).dataType(), tableTypes.get(part))
                                    ? facts.inputs().computed(pointer(facts.field(column), part), types.get(part))
                                    : facts.input(column, types.get(part)));
                })
                .toList();
    }

    /** Whether a key is looked up as a long. Any other is looked up as text. */
    public boolean isNumbered() {
        return types.size() == 1
                && (KeyTypes.isInteger(types.get(0)) || types.get(0).equals(DataTypes.DateType));
    }

    /** Whether the kernel can look up a column of this type as it stands. */
    public boolean isPlain(DataType type) {
        return types.size() == 1
                && KeyTypes.sameCodes(type, types.get(0))
                && !KeyTypes.spellsNumbers(type, tableTypes.get(0))
                && (isNumbered() || type.equals(DataTypes.StringType));
    }

    DataType matchType() {
        return isNumbered() ? DataTypes.LongType : DataTypes.StringType;
    }

    /** What a key is looked up by; null for a null key. A parent's part may be null, as in a ragged hierarchy. */
    public Column match(Column key) {
        List<Column> parts = parts(key);
        Column[] plain = IntStream.range(0, types.size())
                .mapToObj(part -> SparkTypes.portable(parts.get(part), SparkTypes.of(types.get(part)))
                        .cast(matchType()))
                .toArray(Column[]::new);
        return plain.length == 1 ? plain[0] : when(value(key).isNotNull(), functions.to_json(functions.array(plain)));
    }

    /** A {@link #match} as a message shows it. */
    public String print(@Nullable Object match) {
        return types.size() > 1
                ? String.valueOf(match)
                : Literals.print(
                        match instanceof Number day && valueType().equals(DataTypes.DateType)
                                ? LocalDate.ofEpochDay(day.longValue())
                                : match);
    }

    Input encodeMatch(Facts facts) {
        StructField column = facts.field(facts.cube().key(dimension).get(0));
        return isPlain(column.dataType())
                ? facts.inputs().column(column.name())
                : facts.inputs().computed(match(ofFacts(facts)), matchType());
    }
}
