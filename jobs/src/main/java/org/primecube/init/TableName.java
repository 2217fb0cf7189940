package org.primecube.init;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.primecube.DefinitionException;
import org.primecube.io.Texts;
import org.primecube.model.ModelReader;
import org.primecube.model.Source;

/**
 * A table as an argument names it: a path, or a source's long form.
 *
 * @param yaml how the model writes it. A path is absolute, since nobody knows where the model will be saved.
 * @param stem the file's, folder's, sheet's or table's own name
 */
public record TableName(String yaml, String stem, Source source) {
    private static final Pattern LONG_FORM = Pattern.compile("\\{\\s*\\w+\\s*:.*", Pattern.DOTALL);
    private static final Pattern NAMED = Pattern.compile("\\b(table|path)\\s*:\\s*[\"']?([^,}\"']+)");

    /** One of the files that Spark, Hadoop, Dask, Hive or DuckDB cut a table into. {@code part.parquet} is a table of parts. */
    private static final Pattern PART_FILE =
            Pattern.compile("part([-_.]([mr]-)?)?[\\d?\\[{].*|part[-_]?\\*.*|data_\\d{1,3}(\\..*)?|\\d{6}_\\d+.*");

    public static TableName of(String argument, Supplier<Configuration> hadoop) {
        if (argument.isBlank()) {
            throw new DefinitionException("a table's path is empty.");
        }
        Configuration configuration = hadoop.get();
        UnaryOperator<String> locate = Texts.locator("model.yaml", configuration);
        String yaml;
        String stem;
        if (LONG_FORM.matcher(argument).matches()) {
            Matcher named = NAMED.matcher(argument);
            yaml = argument.strip().replaceAll("\\R", " ");
            stem = !named.find()
                    ? ""
                    : named.group(1).equals("table") ? named.group(2).replaceFirst(".*\\.", "") : stem(named.group(2));
        } else {
            String path = locate.apply(argument);
            boolean local =
                    "file".equals(FileSystem.getDefaultUri(configuration).getScheme());
            yaml = Yaml.scalar(local ? path.replaceFirst("^file:/+", "/") : path);
            stem = stem(path);
        }
        // The model's own reader, so that the printed model means the same table. With no file name, errors cite no
        // line.
        String model = "cubes:\n  " + Yaml.scalar(stem.isBlank() ? "table" : stem) + ":\n    source: " + yaml
                + "\n    measures: {rows: count(*)}";
        Source source =
                ModelReader.read("", model, locate, Map.of()).cubes().get(0).source();
        String sheet = source.options().getOrDefault("sheet", "");
        // A spreadsheet's own names, such as Sheet1, say nothing.
        return new TableName(yaml, sheet.matches("(?i)(\\p{L}+ ?\\d|sheet|data|\\d*)") ? stem : sheet, source);
    }

    /** The last name in a path that is no pattern and no partition, up to its first dot. */
    private static String stem(String path) {
        return Arrays.stream(path.split("/", -1))
                .filter(name -> !name.contains("=") && !PART_FILE.matcher(name).matches())
                .map(name -> name.replaceFirst("[.*?\\[{].*", "").strip())
                .filter(name -> !name.isEmpty())
                .reduce("", (earlier, later) -> later);
    }
}
