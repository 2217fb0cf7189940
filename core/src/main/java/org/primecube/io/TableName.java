package org.primecube.io;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.primecube.script.Name;

/** A table of one of Spark's catalogs, with nothing left to the session's defaults. */
public record TableName(String catalog, List<String> namespace, String name) {
    private static final String SESSION_CATALOG = "spark_catalog";

    /** As in Spark's SQL, a first part is a catalog if the session has one of that name. */
    public static TableName resolve(SparkSession spark, List<String> parts) {
        String name = parts.get(parts.size() - 1);
        if (parts.size() == 1) {
            String current = spark.catalog().currentDatabase();
            return new TableName(
                    spark.catalog().currentCatalog(), current.isEmpty() ? List.of() : split(current), name);
        }
        String first = parts.get(0);
        boolean namesCatalog = first.equalsIgnoreCase(SESSION_CATALOG)
                || !implementation(spark, first).isEmpty();
        return new TableName(
                namesCatalog ? first : spark.catalog().currentCatalog(),
                List.copyOf(parts.subList(namesCatalog ? 1 : 0, parts.size() - 1)),
                name);
    }

    /** The parts of a name as SQL writes it: with dots between them, and perhaps in backticks. */
    public static List<String> split(String text) {
        List<String> parts = new ArrayList<>();
        for (String part : text.split("\\.(?=(?:[^`]*`[^`]*`)*[^`]*$)", -1)) {
            parts.add(part.strip().replaceFirst("^`(.*)`$", "$1").replace("``", "`"));
        }
        return parts;
    }

    /** Whether it is in Spark's own catalog, where a table is a folder of files. */
    public boolean isInSessionCatalog() {
        return catalog.equalsIgnoreCase(SESSION_CATALOG);
    }

    /** The class of its catalog; empty for Spark's own. */
    public String implementation(SparkSession spark) {
        return implementation(spark, catalog);
    }

    public boolean is(TableName other) {
        return Name.fold(sql()).equals(Name.fold(other.sql()));
    }

    public TableName withSuffix(String suffix) {
        return new TableName(catalog, namespace, name + suffix);
    }

    public String sql() {
        return quoted(catalog) + "." + sqlWithinCatalog();
    }

    public String sqlWithinCatalog() {
        return Stream.concat(namespace.stream(), Stream.of(name))
                .map(TableName::quoted)
                .collect(joining("."));
    }

    public static String quoted(String part) {
        return "`" + part.replace("`", "``") + "`";
    }

    @Override
    public String toString() {
        return catalog + "." + namespace.stream().map(part -> part + ".").collect(joining()) + name;
    }

    private static String implementation(SparkSession spark, String catalog) {
        String named = spark.conf().get("spark.sql.catalog." + catalog, "");
        return named.equalsIgnoreCase("builtin") ? "" : named;
    }
}
