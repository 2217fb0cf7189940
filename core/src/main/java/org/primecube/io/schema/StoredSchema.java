package org.primecube.io.schema;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.primecube.io.StructFields;
import org.primecube.script.Name;

/**
 * The columns of one typed file.
 *
 * @param unreadable for each column that is left out, its type
 * @param declared the whole file as Spark's ORC reader sees it; empty for other formats, and where it cannot open the file
 * @param access how Spark's reader finds a column in the file
 */
public record StoredSchema(
        List<StoredColumn> columns, Map<String, String> unreadable, StructType declared, Access access)
        implements Serializable {
    public enum Access {
        BY_NAME,
        /** Hive named the columns of ORC files _col0, _col1 and so on. */
        BY_POSITION,
        NONE
    }

    /** Leaves out the fields that a top-level column hides. */
    public static StoredSchema of(
            List<StoredColumn> columns, Map<String, String> unreadable, StructType declared, Access access) {
        List<String> top = columns.stream()
                .filter(column -> column.path().size() == 1)
                .map(StoredColumn::name)
                .toList();
        return new StoredSchema(
                columns.stream()
                        .filter(column -> !StructFields.isShadowed(column.path(), top))
                        .toList(),
                unreadable,
                declared,
                access);
    }

    public StoredSchema without(Predicate<String> names) {
        Map<String, String> others = new HashMap<>(unreadable);
        others.keySet().removeIf(names);
        return new StoredSchema(
                columns.stream().filter(column -> !names.test(column.name())).toList(), others, declared, access);
    }

    Optional<StoredColumn> find(String name) {
        return columns.stream()
                .filter(column -> column.name().equalsIgnoreCase(name))
                .findFirst();
    }

    /** Whether Spark's reader, given these fields as the schema, reads the file rightly. */
    public boolean isPlain(StructType fields) {
        Map<String, StoredColumn> byName = new HashMap<>();
        columns.forEach(column -> byName.put(Name.fold(column.name()), column));
        return access == Access.BY_NAME
                && Stream.of(fields.fields()).allMatch(field -> {
                    StoredColumn column = byName.get(Name.fold(field.name()));
                    return column == null || column.isPlain(field);
                });
    }

    /** Whether another file has these fields of the source as this one has them, so that it is read alike and changes no field's type. */
    public boolean standsFor(StoredSchema other, StructType fields) {
        return access == other.access
                && declared.equals(other.declared)
                && Stream.of(fields.fields()).allMatch(field -> standsFor(other, field));
    }

    private boolean standsFor(StoredSchema other, StructField field) {
        List<StoredColumn> own = named(field.name());
        List<StoredColumn> others = other.named(field.name());
        return other.unreadable.keySet().stream().noneMatch(name -> isSame(name, field.name()))
                && own.size() == others.size()
                && own.stream().allMatch(column -> column.standsFor(others.get(0), field));
    }

    private List<StoredColumn> named(String name) {
        return columns.stream().filter(column -> isSame(column.name(), name)).toList();
    }

    private static boolean isSame(String first, String second) {
        return first.equalsIgnoreCase(second) || Name.fold(first).equals(Name.fold(second));
    }

    /** A file that goes by position, with the names that another file has at those positions. */
    public StoredSchema namedAs(StoredSchema other) {
        if (access != Access.BY_POSITION) {
            return this;
        }
        List<String> own = List.of(declared.fieldNames());
        String[] names = other.declared.fieldNames();
        List<StoredColumn> renamed = new ArrayList<>();
        for (StoredColumn column : columns) {
            List<String> path = new ArrayList<>(column.path());
            int place = own.indexOf(path.get(0));
            if (place < names.length) {
                path.set(0, names[place]);
            }
            renamed.add(new StoredColumn(
                    StructFields.name(path), column.path(), column.type(), column.bySpark(), column.allNull()));
        }
        return new StoredSchema(renamed, unreadable, declared, access);
    }
}
