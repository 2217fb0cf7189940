package org.primecube.spark;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.primecube.plan.Recipe;
import org.primecube.plan.Table;
import org.primecube.plan.Term;
import org.primecube.spark.kernel.Pass;

/** Runs the scans of a script. All that the kernel can run on one cube are one pass; any other is a plain Dataset aggregation. */
final class Scans {
    private final Star star;
    private final List<Table> all;
    private final Map<Table, Frame> frames = new HashMap<>();
    private final Map<Table, Dataset<Row>> inputs = new HashMap<>();

    Scans(Star star, List<Table> all) {
        this.star = star;
        this.all = all;
    }

    private static Recipe.Scan recipe(Table table) {
        return (Recipe.Scan) table.recipe();
    }

    /** About how many rows a scan's table has at most. */
    static double groups(Star star, Table table) {
        double groups = star.groups(table.grain());
        return groups <= star.settings().smallRows()
                ? groups
                : Math.min(groups, star.facts(recipe(table).cube()));
    }

    boolean usesKernel(Table table) {
        return KernelScan.obstacle(star, recipe(table)).isEmpty();
    }

    private List<Table> pass(Table table) {
        return all.stream()
                .filter(other -> recipe(other).cube().equals(recipe(table).cube()) && usesKernel(other))
                .toList();
    }

    String method(Table table) {
        return KernelScan.obstacle(star, recipe(table))
                .map(reason -> "Spark's aggregation: " + reason)
                .orElseGet(() -> pass(table).size() == 1
                        ? "kernel"
                        : "kernel, in one pass that makes " + pass(table).size() + " tables");
    }

    /** What the kernel reads for a scan that has been run. */
    Optional<Dataset<Row>> kernelInput(Table table) {
        return Optional.ofNullable(inputs.get(table));
    }

    Frame frame(Table table) {
        if (!usesKernel(table)) {
            return aggregate(table);
        }
        if (!frames.containsKey(table)) {
            runKernel(pass(table));
        }
        return requireNonNull(frames.get(table));
    }

    private void runKernel(List<Table> tables) {
        Facts facts = new Facts(star, recipe(tables.get(0)).cube());
        Formulas formulas = new Formulas(star, facts);
        List<KernelScan> scans = tables.stream()
                .map(table -> new KernelScan(star, table, formulas))
                .toList();
        Dataset<Row> rows = facts.frame().data();
        List<JavaRDD<InternalRow>> results = Pass.over(
                facts.inputs(), rows, scans.stream().map(KernelScan::grouping).toList());
        for (int index = 0; index < tables.size(); index++) {
            frames.put(tables.get(index), scans.get(index).frame(results.get(index)));
            inputs.put(tables.get(index), facts.inputs().select(rows));
        }
    }

    private Frame aggregate(Table table) {
        Recipe.Scan scan = recipe(table);
        Frame facts = new Facts(star, scan.cube()).frame();
        for (Term test : scan.tests()) {
            facts.keep(facts.column(test));
        }
        return new Groupings(star)
                .group(facts, star.terms().keys(table.grain()), scan.folds(), List.of(), groups(star, table));
    }
}
