package org.primecube.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The jar against the jars of each supported Spark. This reaches every line, where a run reaches only some. */
@Tag("slow")
class LinkageTest {
    @ParameterizedTest
    @FieldSource("org.primecube.integration.SparkHome#SUPPORTED")
    void allThatTheJarUsesIsThere(String release) throws Exception {
        assertThat(faults(SparkHome.of(release).jars())).isEmpty();
    }

    @Test
    void aMissingJarIsNoticed() throws Exception {
        List<Path> jars = SparkHome.of(SparkHome.EMBEDDED).jars().stream()
                .filter(jar -> !jar.getFileName().toString().startsWith("spark-sql-api"))
                .toList();
        assertThat(faults(jars)).anyMatch(fault -> fault.endsWith("no class org/apache/spark/sql/Row"));
    }

    /** Spark's class would win over a bundled one of the same name, and a service would be the whole JVM's. */
    @Test
    void theJarHasNothingOutsideItsOwnPackage() throws IOException {
        assertThat(entries())
                .filteredOn(name -> name.endsWith(".class") || name.matches("META-INF/services/.+"))
                .allMatch(name -> name.matches("(META-INF/services/)?org.primecube.*"));
    }

    @Test
    void theJarHasItsLicences() throws IOException {
        assertThat(entries()).contains("META-INF/LICENSE", "META-INF/NOTICE");
    }

    private static List<String> faults(List<Path> jars) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
            urls.add(jar.toUri().toURL());
        }
        urls.add(Program.JAR.toUri().toURL());
        try (URLClassLoader loader =
                new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Linkage linkage = new Linkage(loader);
            return entries().stream()
                    .filter(name -> name.endsWith(".class"))
                    .map(name -> name.replaceFirst("\\.class$", ""))
                    .flatMap(name -> linkage.faults(name).stream()
                            .filter(fault -> matters(name, fault))
                            .map(fault -> name + ": " + fault))
                    .toList();
        }
    }

    /** Annotations are never loaded. Bundled libraries name optional ones, and need only Apache Commons of Spark. */
    private static boolean matters(String className, String fault) {
        return className.startsWith("org/primecube/shaded/")
                ? fault.contains("org/apache/commons/")
                : !fault.startsWith("no class org/jspecify/");
    }

    private static List<String> entries() throws IOException {
        try (ZipFile jar = new ZipFile(Program.JAR.toFile())) {
            return jar.stream().map(ZipEntry::getName).toList();
        }
    }
}
