package org.primecube.spark.scan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.primecube.io.Once;
import org.primecube.plan.ir.Node;
import org.primecube.plan.ir.Recipe;
import org.primecube.plan.ir.Table;
import org.primecube.plan.ir.Term;
import org.primecube.spark.check.OrphanWatch;
import org.primecube.spark.check.ScanWarnings;
import org.primecube.spark.check.Watch;
import org.primecube.spark.dimension.JoinedMembers;
import org.primecube.spark.frame.ColumnFilters;
import org.primecube.spark.frame.Facts;
import org.primecube.spark.frame.Frame;
import org.primecube.spark.frame.Groupings;
import org.primecube.spark.frame.Star;
import org.primecube.spark.kernel.aggregate.Pass;
import org.primecube.spark.kernel.aggregate.Shuffled;
import org.primecube.spark.kernel.expression.Formula;
import org.primecube.spark.kernel.probe.Probe;

/** Runs the scans of a script. All that the kernel can run on one cube are one pass; any other is a plain Dataset aggregation. */
public final class Scans {
    private record Made(KernelScan scan, Shuffled groups) {
        Frame frame() {
            return scan.frame(groups);
        }
    }

    private final Star star;
    private final List<Table> all;
    private final ScanWarnings warnings;
    private final Function<Table, Frame> tables;
    private final Function<Table, long[]> keys;
    private final Supplier<Recipe.Fold> factCount;
    private final Map<Table, Integer> waves = new HashMap<>();
    private final Map<Table, Made> made = new HashMap<>();
    private final Map<Table, Dataset<Row>> inputs = new HashMap<>();

    /** {@code keys} gives the keys that a table of one numbered level has, and {@code tables} its frame. */
    public Scans(
            Star star,
            List<Table> all,
            Function<Table, Frame> tables,
            Function<Table, long[]> keys,
            ScanWarnings warnings) {
        this.warnings = warnings;
        this.tables = tables;
        this.keys = keys;
        this.star = star;
        this.all = all;
        this.factCount = new Once<>(star.terms()::factCount);
    }

    private static Recipe.Scan recipe(Table table) {
        return (Recipe.Scan) table.recipe();
    }

    /** About how many rows a scan's table has at most. */
    static double groups(Star star, Table table) {
        double groups = recipe(table).keys().isEmpty() ? star.groups(table.grain()) : Double.POSITIVE_INFINITY;
        return groups <= star.settings().smallRows()
                ? groups
                : Math.min(groups, star.facts(recipe(table).cube()));
    }

    boolean usesKernel(Table table) {
        return KernelFolds.obstacle(star, recipe(table)).isEmpty();
    }

    private List<Table> pass(Table table) {
        return all.stream()
                .filter(other -> recipe(other).cube().equals(recipe(table).cube())
                        && usesKernel(other)
                        && wave(other) == wave(table))
                .toList();
    }

    /** How many scans must be finished, one after another, before this can start. */
    private int wave(Table scan) {
        Integer wave = waves.get(scan);
        if (wave == null) {
            wave = scan.steps().stream()
                    .filter(step -> !step.equals(scan) && step.recipe() instanceof Recipe.Scan)
                    .mapToInt(step -> wave(step) + 1)
                    .max()
                    .orElse(0);
            waves.put(scan, wave);
        }
        return wave;
    }

    public String method(Table table) {
        return KernelFolds.obstacle(star, recipe(table))
                .map(reason -> "Spark's aggregation: " + reason)
                .orElseGet(() -> pass(table).size() == 1
                        ? "kernel"
                        : "kernel, in one pass that makes " + pass(table).size() + " tables");
    }

    /** What the kernel reads for a scan that has been run. */
    public Optional<Dataset<Row>> kernelInput(Table table) {
        return Optional.ofNullable(inputs.get(table));
    }

    public Frame frame(Table table) {
        if (!usesKernel(table)) {
            return countOrphans(table, aggregate(table));
        }
        if (!made.containsKey(table)) {
            runKernel(pass(table));
        }
        return countOrphans(table, requireNonNull(made.get(table)).frame());
    }

    /** The watches that a scan serves before it groups its facts. */
    private List<Watch> watchesOfFacts(List<Table> steps) {
        return warnings.watches(steps).stream()
                .filter(watch -> !(watch instanceof OrphanWatch orphans && orphans.needsJoin()))
                .toList();
    }

    /** The watches that it serves where its groups are joined to a large dimension. */
    private List<OrphanWatch> watchesOfGroups(Table scan) {
        return warnings.watches(List.of(scan)).stream()
                .flatMap(watch -> watch instanceof OrphanWatch orphans
                                && orphans.members() instanceof JoinedMembers members
                                && members.isJoined()
                                && scan.grain().determines(orphans.dimension().bottom())
                        ? Stream.of(orphans)
                        : Stream.empty())
                .toList();
    }

    /** A scan's recipe, with the number of each group's facts as a last fold where orphans are counted by group. */
    private Recipe.Scan counted(Table table) {
        Recipe.Scan scan = recipe(table);
        return watchesOfGroups(table).isEmpty()
                ? scan
                : new Recipe.Scan(
                        scan.cube(),
                        scan.tests(),
                        scan.keys(),
                        Stream.concat(scan.folds().stream(), Stream.of(factCount.get()))
                                .toList());
    }

    /** Counts the orphans of the large dimensions that the kernel does not join itself. Later steps use the same join. */
    private Frame countOrphans(Table table, Frame groups) {
        Made own = made.get(table);
        for (OrphanWatch watch : watchesOfGroups(table)) {
            if (own == null || !own.scan().joins(watch.dimension())) {
                groups.keep(watch.filter(
                        groups, groups.column(factCount.get().output()), warnings.observe(watch, List.of(table))));
            }
        }
        return groups;
    }

    /** Lets the watches see the rows of a step that reads facts or a stored aggregate. */
    public Frame watched(Table step, Frame rows) {
        for (Watch watch : watchesOfFacts(List.of(step))) {
            rows.keep(watch.filter(rows, warnings.observe(watch, List.of(step))));
        }
        return rows;
    }

    /**
     * A grouping of a large table that the kernel has made, or of those of its rows that pass some filters, as a further pass of the kernel.
     * The frame of the grouping's input must have been asked for.
     */
    public Optional<Frame> regroup(Table table, Recipe.Group group) {
        List<Term> tests = new ArrayList<>();
        Table input = group.input();
        List<Recipe.Define> names = new ArrayList<>();
        for (; ; input = ((Recipe.Unary) input.recipe()).input()) {
            if (input.recipe() instanceof Recipe.Filter filter) {
                tests.add(0, filter.condition());
            } else if (input.recipe() instanceof Recipe.Define define) {
                names.add(0, define);
            } else {
                break;
            }
        }
        Made finer = made.get(input);
        if (finer == null
                || finer.groups().grouping().partitions() == 1
                || !group.keys().isEmpty()
                || !group.carried().isEmpty()) {
            return Optional.empty();
        }
        return finer.scan().coarser(table.grain(), names, tests, group.folds()).map(scan -> {
            Made coarser = new Made(scan, finer.groups().regroup(finer.scan().joined(), scan.grouping()));
            made.put(table, coarser);
            return coarser.frame();
        });
    }

    /** Whether the kernel has made a table, so that it can be read again at little cost. */
    public boolean isShuffled(Table table) {
        return made.containsKey(table);
    }

    private void runKernel(List<Table> pass) {
        Facts facts = new Facts(star, recipe(pass.get(0)).cube());
        Formulas formulas = new Formulas(new FactSource(star, facts, keys));
        List<KernelScan> scans = pass.stream()
                .map(table -> new KernelScan(star, table.grain(), counted(table), formulas, groups(star, table)))
                .toList();
        List<Watch> watches = watchesOfFacts(pass);
        Map<Term, Formula> dices = new HashMap<>();
        pass.forEach(table -> recipe(table).tests().forEach(test -> dices.put(test, formulas.of(test))));
        if (!dices.isEmpty()) {
            warnings.seeInPart(pass);
        }
        List<Probe> probes = watches.stream()
                .map(watch -> watch.probe(facts, dices, warnings.observe(watch, pass)))
                .toList();
        for (int index = 0; index < pass.size(); index++) {
            for (OrphanWatch watch : watchesOfGroups(pass.get(index))) {
                if (scans.get(index).joins(watch.dimension())) {
                    scans.get(index).countOrphans(warnings.observe(watch, List.of(pass.get(index))));
                }
            }
        }
        new Pushdown(star, facts, watches)
                .hint(pass.stream().map(Scans::recipe).toList())
                .ifPresent(facts.frame()::keep);
        Dataset<Row> rows = facts.frame().data();
        List<Shuffled> results = Pass.over(
                facts.inputs(), rows, scans.stream().map(KernelScan::grouping).toList(), probes);
        for (int index = 0; index < pass.size(); index++) {
            made.put(pass.get(index), new Made(scans.get(index), results.get(index)));
            inputs.put(pass.get(index), facts.inputs().select(rows));
        }
    }

    private Frame aggregate(Table table) {
        return new Groupings(star)
                .group(
                        rows(table, recipe(table)),
                        star.terms().keys(table.grain()),
                        counted(table).folds(),
                        List.of(),
                        groups(star, table));
    }

    /** The facts that a scan reads, with all their columns. */
    public Frame rows(Table step, Recipe.Scan scan) {
        Facts source = new Facts(star, scan.cube());
        Frame facts = source.frame();
        new Pushdown(star, source, watchesOfFacts(List.of(step)))
                .hint(List.of(scan))
                .ifPresent(facts::keep);
        if (!scan.tests().isEmpty()) {
            warnings.seeInPart(List.of(step));
        }
        watched(step, facts);
        for (Term term : scan.lookups()) {
            Node.Lookup lookup = (Node.Lookup) term.node();
            facts = new Groupings(star)
                    .join(
                            facts,
                            tables.apply(lookup.table()),
                            Groupings.same(star.terms().keys(lookup.grain())),
                            Map.of(term, lookup.column()),
                            Recipe.Join.Unmatched.KEPT);
        }
        Column[] tests = scan.tests().stream().map(facts::column).toArray(Column[]::new);
        // Spark nests its filters' conditions, one inside the next, and overflows its stack on some hundreds.
        for (Column test : tests.length > ColumnFilters.LONGEST_LIST ? new Column[] {functions.least(tests)} : tests) {
            facts.keep(test);
        }
        return facts;
    }
}
