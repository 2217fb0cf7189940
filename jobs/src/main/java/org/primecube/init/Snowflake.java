package org.primecube.init;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.script.Name;

/** A dimension's table with the tables that it points at, joined as a model joins them. */
final class Snowflake {
    /** A joined table, with its own fields and those of the tables joined to it. */
    record Branch(Link link, List<Field> own, List<Field> all) {}

    private final Links links;
    private final List<Table> tables = new ArrayList<>();
    private final List<Link> joins = new ArrayList<>();
    private final List<Branch> branches = new ArrayList<>();
    private final List<Field> fields = new ArrayList<>();
    private final List<String> hidden = new ArrayList<>();
    private Dataset<Row> rows;

    /** The dimension's name is left out of its columns' phrases: {@code store_city} is a store's "city". */
    Snowflake(Table root, Phrase dimension, Links links) {
        this.links = links;
        this.rows = root.rows();
        tables.add(root);
        root.fields()
                .forEach(field -> fields.add(
                        field.meaning(field.phrase().less(root.subject()).less(dimension))));
        joinAll(root, dimension);
    }

    private void joinAll(Table table, Phrase dimension) {
        for (Link link : links.from(table)) {
            if (!tables.contains(link.to())
                    && fields.stream()
                            .anyMatch(
                                    field -> field.alias().equals(link.column().alias()))) {
                join(link, dimension);
            }
        }
    }

    private void join(Link link, Phrase dimension) {
        Table table = link.to();
        int first = fields.size();
        for (Field field : table.fields()) {
            if (field.equals(link.key())) {
                continue;
            }
            if (isTaken(field.name())) {
                hidden.add(field.name() + " of " + table.name().stem());
            } else {
                // Among the dimension's columns, a joined table's "name" is its "category".
                Phrase phrase = field.phrase().stem().isEmpty()
                        ? table.subject().singular().then(field.phrase())
                        : field.phrase();
                fields.add(field.meaning(phrase.less(dimension)));
            }
        }
        List<Field> own = List.copyOf(fields.subList(first, fields.size()));
        tables.add(table);
        joins.add(link);
        rows = rows.join(table.rows(), link.column().text().equalTo(link.key().text()), "left");
        joinAll(table, dimension);
        branches.add(new Branch(link, own, List.copyOf(fields.subList(first, fields.size()))));
    }

    /** In a model, a column that two tables have is the earlier table's. */
    private boolean isTaken(String name) {
        return tables.stream()
                .flatMap(table -> table.fields().stream())
                .anyMatch(field -> Name.fold(field.name()).equals(Name.fold(name))
                        || field.name().equalsIgnoreCase(name));
    }

    /** The field as it is meant here. */
    Field field(Field original) {
        return fields.stream()
                .filter(field -> field.alias().equals(original.alias()))
                .findFirst()
                .orElseThrow();
    }

    /** Whether the tables' keys say that {@code lower} determines {@code upper}, which no count of rows need then bear out. */
    boolean implies(Field lower, Field upper, Profile profile) {
        return branches.stream().anyMatch(branch -> {
            Field pointer = field(branch.link().column());
            return profile.fields().contains(pointer)
                    && Stream.concat(Stream.of(pointer), branch.all().stream()).anyMatch(upper::equals)
                    && (lower.equals(pointer) || (branch.own().contains(lower) && profile.determines(lower, pointer)));
        });
    }

    Dataset<Row> rows() {
        return rows;
    }

    List<Field> fields() {
        return fields;
    }

    List<Link> joins() {
        return joins;
    }

    /** The columns that no level can name, since an earlier table has one of that name. */
    List<String> hidden() {
        return hidden;
    }
}
