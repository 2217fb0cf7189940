package org.primecube.engine;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.primecube.io.Texts;
import org.primecube.model.Model;
import org.primecube.model.ModelReader;
import org.primecube.script.Parser;

/** Engines on a model's text, and their results as lines. */
final class Engines {
    private Engines() {}

    static Model model(SparkSession spark, Path folder, String text) {
        String file = folder.resolve("model.yaml").toString();
        return ModelReader.read(
                file, text, Texts.locator(file, spark.sparkContext().hadoopConfiguration()), Map.of());
    }

    static Options options(Consumer<String> warnings) {
        return new Options(Map.of(), Options.UnknownMembers.ERROR, warnings, Options.Evaluator.SPARK);
    }

    static Engine open(SparkSession spark, Path folder, String model, Consumer<String> warnings) {
        return new Engine(spark, model(spark, folder, model), Map.of(), options(warnings));
    }

    static List<Result> prepare(Engine engine, String script) {
        return engine.prepare(Parser.script("test", script));
    }

    static List<String> lines(Engine engine, String script) {
        return lines(prepare(engine, script).get(0).first(1000));
    }

    static List<String> lines(List<Row> rows) {
        return rows.stream().map(row -> row.mkString("|")).toList();
    }
}
