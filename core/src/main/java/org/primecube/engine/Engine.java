package org.primecube.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.primecube.DefinitionException;
import org.primecube.algebra.Context;
import org.primecube.algebra.CubeState;
import org.primecube.algebra.LevelTest;
import org.primecube.algebra.ScriptBinder;
import org.primecube.io.Sinks;
import org.primecube.model.Model;
import org.primecube.plan.Plan;
import org.primecube.plan.Planner;
import org.primecube.plan.Terms;
import org.primecube.script.Script;
import org.primecube.spark.DimensionChecks;
import org.primecube.spark.Executor;
import org.primecube.spark.Star;
import org.primecube.spark.Warehouse;

/** A model on a session. */
public final class Engine implements AutoCloseable {
    private final Model model;
    private final Options options;
    private final Warehouse warehouse;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    public Engine(SparkSession spark, Model model, Map<String, Dataset<Row>> replaced, Options options) {
        this.model = model;
        this.options = options;
        this.warehouse = new Warehouse(spark, replaced, this::warn);
    }

    private void warn(String message) {
        if (warned.add(message)) {
            options.warnings().accept(message);
        }
    }

    /** Checks the names and types of a pipeline, and reads no data for it. */
    public void check(Script.Pipeline pipeline) {
        new ScriptBinder(model, new Context(warehouse, options.parameters(), this::warn)).bind(pipeline);
    }

    /** Checks the whole script, with the dimensions that it reads, and plans its results together. No fact is aggregated yet. */
    public List<Result> prepare(Script script) {
        Context context = new Context(warehouse, options.parameters(), this::warn);
        ScriptBinder binder = new ScriptBinder(model, context);
        Sinks sinks = new Sinks(warehouse.spark(), model.sources(), options.parameters());
        List<Result.Request> requests = new ArrayList<>();
        for (Script.Statement statement : script.statements()) {
            CubeState cube = binder.bind(statement);
            Script.Write write = statement.write();
            if (statement.name() == null || write != null) {
                requests.add(
                        new Result.Request(statement.text(), cube.output(), write == null ? null : sinks.check(write)));
            }
        }
        Terms terms = new Terms();
        Star star = new Star(
                warehouse,
                terms,
                Stream.concat(
                                requests.stream()
                                        .map(request -> request.output().cells().cubes()),
                                context.tests().stream().map(Context.Tested::cubes))
                        .flatMap(List::stream)
                        .distinct()
                        .toList());
        Planner planner = new Planner(terms, star);
        List<Plan> plans = Faults.unwrapped(
                () -> planner.plan(requests.stream().map(Result.Request::output).toList()));
        checkDimensions(
                new DimensionChecks(star),
                plans,
                context.tests().stream().map(Context.Tested::test).toList());
        Executor running = new Executor(star, plans, Executor.Purpose.RUN);
        Executor describing = new Executor(star, plans, Executor.Purpose.DESCRIBE);
        return IntStream.range(0, plans.size())
                .mapToObj(index ->
                        new Result(requests.get(index), new SparkAnswer(plans.get(index), running, describing), sinks))
                .toList();
    }

    private void checkDimensions(DimensionChecks checks, List<Plan> plans, List<LevelTest> tests) {
        Faults.unwrapped(() -> checks.load(plans, tests));
        for (LevelTest test : tests) {
            for (String message : checks.unknownMembers(test)) {
                if (options.unknownMembers() == Options.UnknownMembers.ERROR) {
                    throw new DefinitionException(message);
                }
                warn(message);
            }
        }
        plans.forEach(plan -> checks.warnOfNullMembers(plan.levels()));
    }

    @Override
    public void close() {
        warehouse.close();
    }
}
