package org.primecube.engine;

import java.util.ArrayList;
import java.util.List;
import org.primecube.algebra.ir.Ending;
import org.primecube.algebra.ir.Output;
import org.primecube.model.Level;
import org.primecube.script.Name;
import org.primecube.script.Script;
import org.primecube.script.Syntax.Reference;

/** Finds the columns of a result that {@code partition by} names. */
final class PartitionColumns {
    private PartitionColumns() {}

    static List<String> of(Script.Write write, Output output) {
        List<Level> shown = output.levels().stream()
                .filter(level -> output.ending() instanceof Ending.Pivot pivot
                        ? !pivot.level().equals(level)
                        : !(output.ending() instanceof Ending.Facts))
                .toList();
        List<String> columns = new ArrayList<>();
        for (Reference reference : write.partitions()) {
            Level level = shown.stream()
                    .filter(candidate -> names(reference, candidate))
                    .findFirst()
                    .orElseThrow(() -> reference
                            .position()
                            .error("partition by takes levels that are columns of the result, and "
                                    + (shown.isEmpty() ? "it has none." : "those are " + shown + ".")));
            if (columns.contains(level.heading())) {
                throw reference.position().error("the level " + level + " is named twice.");
            }
            columns.add(level.heading());
        }
        if (!columns.isEmpty()
                && columns.size() == shown.size()
                && output.measures().isEmpty()
                && !(output.ending() instanceof Ending.Totals)) {
            throw write.position().error("no column is left for the files. Partition by fewer levels.");
        }
        return columns;
    }

    private static boolean names(Reference reference, Level level) {
        Name dimension = reference.qualifier();
        return dimension == null
                ? reference.name().is(level.dimension().name()) && level.isBottom()
                : dimension.is(level.dimension().name()) && reference.name().is(level.name());
    }
}
