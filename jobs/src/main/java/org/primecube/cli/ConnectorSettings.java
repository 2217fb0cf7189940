package org.primecube.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.primecube.io.scan.TableFormat;

/** The settings that Delta's and Iceberg's connectors need, so that naming the package is enough. The user's own settings stay. */
final class ConnectorSettings {
    private static final String EXTENSIONS = "spark.sql.extensions";
    private static final String SESSION_CATALOG = "spark.sql.catalog.spark_catalog";

    private ConnectorSettings() {}

    /** The settings to add to these. */
    static Map<String, String> of(Map<String, String> given, boolean submitted) {
        Map<String, String> added = new LinkedHashMap<>();
        if (TableFormat.DELTA.hasConnector() && (!submitted || names(given, "delta"))) {
            extend(given, added, "io.delta.sql.DeltaSparkSessionExtension");
            if (!given.containsKey(SESSION_CATALOG)) {
                added.put(SESSION_CATALOG, "org.apache.spark.sql.delta.catalog.DeltaCatalog");
            }
        }
        if (TableFormat.ICEBERG.hasConnector() && (!submitted || names(given, "iceberg"))) {
            extend(given, added, "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions");
        }
        return added;
    }

    /** A cluster may have a connector on every class path, and a job that did not ask for it must not start to write its tables. */
    private static boolean names(Map<String, String> given, String connector) {
        return Stream.of(UserJars.PACKAGES, UserJars.JARS, "spark.yarn.dist.jars")
                .flatMap(key -> Stream.of(given.getOrDefault(key, "").split(",", -1)))
                .anyMatch(jar -> jar.substring(jar.lastIndexOf('/') + 1).contains(connector + "-spark"));
    }

    private static void extend(Map<String, String> given, Map<String, String> added, String extension) {
        String present = added.getOrDefault(EXTENSIONS, given.getOrDefault(EXTENSIONS, ""));
        if (!present.contains(extension)) {
            added.put(EXTENSIONS, present.isBlank() ? extension : present + "," + extension);
        }
    }
}
