package org.primecube.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A contender whose results are Datasets. */
interface SparkContender extends Contender {
    /** Hands on the results, which may be valid only during that call. */
    void answer(Query query, Consumer<List<Dataset<Row>>> use);

    @Override
    default double time(Query query) {
        return Contender.seconds(() -> answer(query, results -> results.forEach(SparkContender::drop)));
    }

    @Override
    default double check(Query query, Answers answers) {
        return answers.check(name(), folder -> keep(query, folder));
    }

    /** Writes the results as Parquet, to the subfolders 0, 1 and so on. */
    default double keep(Query query, Path folder) {
        return Contender.elapsed(() -> answer(query, results -> {
            for (int index = 0; index < results.size(); index++) {
                write(results.get(index), folder.resolve(String.valueOf(index)));
            }
        }));
    }

    private static void drop(Dataset<Row> result) {
        result.write().format("noop").mode("overwrite").save();
    }

    private static void write(Dataset<Row> result, Path folder) {
        result.toDF(IntStream.range(0, result.columns().length)
                        .mapToObj(column -> "c" + column)
                        .toArray(String[]::new))
                .write()
                .mode("overwrite")
                .parquet(folder.toString());
    }
}
