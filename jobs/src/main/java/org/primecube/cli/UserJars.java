package org.primecube.cli;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.util.DependencyUtils;
import org.apache.spark.util.Utils;
import org.jspecify.annotations.Nullable;
import org.primecube.DefinitionException;
import org.primecube.script.Secrets;
import scala.Option;
import scala.collection.Iterator;
import scala.collection.Seq;

/** The jars that {@code --jars} and {@code --packages} bring to the embedded Spark, found as spark-submit finds them. */
record UserJars(List<URI> files) {
    static final String JARS = "spark.jars";
    static final String PACKAGES = "spark.jars.packages";
    static final String REPOSITORIES = "spark.jars.repositories";

    /** Large libraries that connectors depend on. Spark's own would win, so they are not fetched. */
    private static final List<String> IN_SPARK = List.of(
            "org.apache.hadoop:hadoop-client-api",
            "org.apache.hadoop:hadoop-client-runtime",
            "org.xerial.snappy:snappy-java",
            "com.github.luben:zstd-jni");

    static UserJars of(Map<String, String> settings, Configuration hadoop, boolean verbose) {
        List<URI> files = new ArrayList<>();
        for (String name : settings.getOrDefault(JARS, "").split(",", -1)) {
            if (!name.isBlank()) {
                files.addAll(fetch(name.strip(), hadoop));
            }
        }
        if (!settings.getOrDefault(PACKAGES, "").isBlank()) {
            resolve(settings, verbose).forEach(file -> files.add(new File(file).toURI()));
        }
        return new UserJars(files.stream().distinct().toList());
    }

    /** The parent's classes win, so a connector's own copy of a library does not displace Spark's. */
    ClassLoader loader(ClassLoader parent) {
        try {
            List<URL> urls = new ArrayList<>();
            for (URI file : files) {
                urls.add(file.toURL());
            }
            return new URLClassLoader(urls.toArray(URL[]::new), parent);
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The local files for a path, glob or URI. */
    private static List<URI> fetch(String name, Configuration hadoop) {
        try {
            List<URI> files = new ArrayList<>();
            for (URI match : matches(name.replaceFirst("^local:", "file:"), hadoop)) {
                File file = new File(
                        "file".equals(match.getScheme())
                                ? match.getPath()
                                : URI.create(DependencyUtils.downloadFile(
                                                match.toString(),
                                                Utils.createTempDir(System.getProperty("java.io.tmpdir"), "jars"),
                                                new SparkConf(),
                                                hadoop))
                                        .getPath());
                // A class loader would pass over a file that is no jar.
                new JarFile(file).close();
                files.add(file.toURI());
            }
            if (files.isEmpty()) {
                throw new IOException("no file matches");
            }
            return files;
        } catch (NoSuchFileException e) {
            throw new DefinitionException(
                    Secrets.hide("cannot load the jar '" + name + "': there is no such file."), e);
        } catch (IOException | IllegalArgumentException e) {
            throw new DefinitionException(Secrets.hide("cannot load the jar '" + name + "': " + e.getMessage()), e);
        }
    }

    private static List<URI> matches(String name, Configuration hadoop) throws IOException {
        if (name.matches("(?i)(https?|ftp)://.*")) {
            return List.of(URI.create(name));
        }
        boolean hasScheme = name.matches("[a-zA-Z][a-zA-Z0-9+.-]*:/.*");
        if (!hasScheme && new File(name).exists()) {
            return List.of(new File(name).getAbsoluteFile().toURI());
        }
        Path path = hasScheme ? new Path(name) : new Path("file", null, new File(name).getAbsolutePath());
        FileStatus[] found = path.getFileSystem(hadoop).globStatus(path);
        if (found == null) {
            throw new NoSuchFileException(name);
        }
        return Arrays.stream(found).map(file -> file.getPath().toUri()).toList();
    }

    /** By reflection, since Spark 3.5 has this code elsewhere. Ivy prints its progress, and has no setting to stop. */
    private static List<String> resolve(Map<String, String> settings, boolean verbose) {
        PrintStream output = System.out;
        PrintStream errors = System.err;
        PrintStream progress = verbose ? errors : new PrintStream(OutputStream.nullOutputStream());
        System.setOut(progress);
        System.setErr(progress);
        try {
            Option<String> repositories = Option.apply(settings.get(REPOSITORIES));
            Option<String> cache = Option.apply(settings.get("spark.jars.ivy"));
            String file = settings.get("spark.jars.ivySettings");
            Object ivy = file == null
                    ? mavenUtils("buildIvySettings", repositories, cache, true, progress)
                    : mavenUtils("loadIvySettings", file, repositories, cache, progress);
            // Maven keeps many a POM without its jar, at which Ivy gives up. Spark then tries again without ~/.m2.
            Option<Object> retry = Option.apply(
                    file == null ? mavenUtils("buildIvySettings", repositories, cache, false, progress) : null);
            Seq<?> resolved = (Seq<?>) mavenUtils(
                    "resolveMavenCoordinates",
                    settings.get(PACKAGES),
                    ivy,
                    retry,
                    true,
                    exclusions(settings),
                    false,
                    progress);
            List<String> files = new ArrayList<>();
            for (Iterator<?> each = resolved.iterator(); each.hasNext(); ) {
                files.add(each.next().toString());
            }
            return files;
        } catch (InvocationTargetException e) {
            Throwable cause = e.getTargetException();
            throw new DefinitionException(
                    Secrets.hide("cannot get the packages " + settings.get(PACKAGES) + ": " + cause.getMessage()),
                    cause);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot resolve packages with this version of Spark", e);
        } finally {
            System.setOut(output);
            System.setErr(errors);
        }
    }

    @SuppressWarnings("deprecation") // Scala 2.12 lacks its successor.
    private static Object exclusions(Map<String, String> settings) {
        List<String> names = new ArrayList<>(IN_SPARK);
        Arrays.stream(settings.getOrDefault("spark.jars.excludes", "").split(",", -1))
                .filter(name -> !name.isBlank())
                .forEach(name -> names.add(name.strip()));
        return scala.collection.JavaConverters.asScalaIterator(names.iterator()).toList();
    }

    private static Object mavenUtils(String name, @Nullable Object... arguments) throws ReflectiveOperationException {
        return Arrays.stream(Class.forName("org.apache.spark.util.MavenUtils").getMethods())
                .filter(method -> method.getName().equals(name))
                .findFirst()
                .orElseThrow(NoSuchMethodException::new)
                .invoke(null, arguments);
    }
}
