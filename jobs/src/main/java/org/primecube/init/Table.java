package org.primecube.init;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;

/**
 * One of the tables that were named.
 *
 * @param subject what its rows are, going by its name: {@code stores} for {@code dim_stores.csv}
 * @param rows with each column under its field's alias
 */
record Table(TableName name, Phrase subject, Dataset<Row> rows, List<Field> fields) {
    private static final Set<String> DECORATIONS = Phrase.words("dim dimension d fact facts fct f tbl table lookup");

    /** The number sets its aliases apart from those of the other tables. */
    static Table of(TableName name, int number, Dataset<Row> rows) {
        StructField[] columns = rows.schema().fields();
        List<Phrase> phrases =
                Arrays.stream(columns).map(column -> Phrase.of(column.name())).toList();
        Phrase tag = tag(phrases);
        List<Field> fields = IntStream.range(0, columns.length)
                .mapToObj(index -> new Field(
                        columns[index].name(),
                        "t" + number + "c" + index,
                        Field.Kind.of(columns[index].dataType()),
                        phrases.get(index).less(tag)))
                .toList();
        Phrase whole = Phrase.of(name.stem());
        Phrase subject = new Phrase(whole.without(DECORATIONS).words().stream()
                .filter(word -> !word.matches("\\d+"))
                .toList());
        return new Table(
                name,
                subject.or(whole),
                rows.toDF(fields.stream().map(Field::alias).toArray(String[]::new)),
                fields.stream().filter(field -> !field.name().isBlank()).toList());
    }

    /** The one or two letters that some schemas put before each of a table's columns: {@code c_name}, {@code c_phone}. */
    private static Phrase tag(List<Phrase> phrases) {
        Phrase first = new Phrase(phrases.stream()
                .limit(1)
                .flatMap(phrase -> phrase.words().stream().limit(1))
                .filter(word -> word.length() <= 2)
                .toList());
        return phrases.stream().allMatch(phrase -> phrase.startsWith(first)) ? first : new Phrase(List.of());
    }
}
