package org.primecube.cli;

import java.io.IOException;
import java.io.Writer;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.primecube.DefinitionException;
import org.primecube.engine.Result;
import org.primecube.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Runs a script.", sortOptions = false, abbreviateSynopsis = true)
final class Run extends ScriptCommand {
    private static final int TABLE_ROWS = 100;

    private enum Format {
        TABLE,
        CSV,
        JSON
    }

    @Option(
            names = "--format",
            paramLabel = "table|csv|json",
            description = "How results are shown. The default is table.")
    private Format format = Format.TABLE;

    @Option(names = "--limit", paramLabel = "ROWS", description = "The most rows in a table. The default is 100.")
    private @Nullable Integer limit;

    Run(Streams streams, SparkHost host) {
        super(streams, host);
    }

    @Override
    void execute(Model model) throws IOException {
        if (limit != null && limit < 1) {
            throw new DefinitionException("--limit must be at least 1.");
        }
        super.execute(model);
    }

    @Override
    void handle(List<Result> results, Streams streams) throws IOException {
        if (limit != null && format != Format.TABLE) {
            streams.warn("--limit is for tables. The other formats show every row.");
        }
        String gap = "";
        for (Result result : results) {
            if (result.isWritten()) {
                result.write();
            } else {
                show(result, gap, streams.output());
                streams.output().flush();
                gap = format == Format.JSON ? "" : "\n";
            }
        }
    }

    /** Rows are fetched before anything is printed, so that a result which fails leaves no heading behind. */
    private void show(Result result, String gap, Writer output) throws IOException {
        if (format == Format.TABLE) {
            int most = limit == null ? TABLE_ROWS : Math.min(limit, Integer.MAX_VALUE - 1);
            List<Row> rows = result.first(most + 1);
            output.write(gap + Table.render(result.columns(), rows, most));
            return;
        }
        Iterator<Row> rows = result.rows();
        Iterator<Row> started = rows.hasNext() ? rows : Collections.emptyIterator();
        output.write(gap);
        if (format == Format.JSON) {
            Streaming.json(result.columns(), started, output);
        } else {
            Streaming.csv(result.columns(), started, output);
        }
    }
}
