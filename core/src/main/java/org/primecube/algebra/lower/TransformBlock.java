package org.primecube.algebra.lower;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.primecube.DefinitionException;
import org.primecube.algebra.bind.Context;
import org.primecube.algebra.bind.ExpressionBinder;
import org.primecube.algebra.bind.Measure;
import org.primecube.algebra.bind.Measures;
import org.primecube.algebra.function.AggregateFunction;
import org.primecube.algebra.function.Functions;
import org.primecube.algebra.function.Operator;
import org.primecube.algebra.ir.Cells;
import org.primecube.algebra.ir.LabelRules;
import org.primecube.algebra.ir.Rows;
import org.primecube.algebra.ir.Transformation;
import org.primecube.algebra.ir.Value;
import org.primecube.algebra.ir.ValueFactory;
import org.primecube.algebra.type.Type;
import org.primecube.script.Name;
import org.primecube.script.Position;
import org.primecube.script.Step;
import org.primecube.script.Syntax;

/** Binds a {@code transform} block: one OLAP operation, written as the paper writes it. */
final class TransformBlock {
    /** The aggregates that the paper cannot write as a sum, and that a block therefore takes for each label. */
    private static final List<AggregateFunction> PER_LABEL = Functions.ofRows().stream()
            .flatMap(function ->
                    function instanceof AggregateFunction own && own.ignoresRepeats() ? Stream.of(own) : Stream.empty())
            .toList();

    private static final List<String> FUNCTIONS = Stream.concat(
                    Stream.of("label", "level", "sum", "project", "first", "mask"), Functions.names(PER_LABEL).stream())
            .toList();

    private final Context context;
    private final CubeState input;
    private final Cells cells;
    private final Map<String, Value> protectedMeasures = new HashMap<>();
    private Measures measures;

    TransformBlock(Context context, CubeState input) {
        this.context = context;
        this.input = input;
        this.cells = input.cells();
        this.measures = input.measures();
    }

    CubeState bind(Step.Transform block) {
        Map<Value, String> named = new LinkedHashMap<>();
        for (Step.Item assignment : block.assignments()) {
            Name name = requireNonNull(assignment.name());
            measures.requireFree(name, input.dimensions());
            Value value = new Binder(name.text()).bind(assignment.expression());
            measures = measures.show(Measure.frozen(name.text(), value));
            named.putIfAbsent(value, name.text());
        }
        Syntax destroy = block.destructor();
        Value destructor = destroy == null ? null : new Binder("the destructor").condition(destroy);
        Value flag = new Binder("the flag").condition(block.flag());
        Measures next = input.measures().live();
        Map<String, Value> kept = new LinkedHashMap<>();
        for (Name name : block.keep()) {
            Measure measure = measures.require(name);
            LabelRules.requirePlain(measure.value(), "a kept measure", name.position());
            if (!next.shown().contains(measure)) {
                next = next.show(measure);
            }
            if (!measure.isLive()) {
                kept.put(measure.name(), measure.value());
            }
        }
        Rows rows = Rows.of(input.dimensions().bottoms());
        return input.with(surviving(destructor, flag))
                .with(new Rows(rows.levels(), rows.labels(), flag))
                .with(next)
                .after(input.operation("transform", named, destructor, flag, kept));
    }

    /** The cells that the block leaves. A numeric flag joins the destructor, so it is checked for 0 or 1 even if a later step replaces it. */
    private Cells surviving(@Nullable Value destructor, Value flag) {
        ValueFactory make = new ValueFactory("the flag", Position.NONE);
        Value survives = destructor == null ? ValueFactory.TRUE : destructor;
        if (flag.transformation() instanceof Transformation.Local local && local.operator() == Operator.BOOLEAN) {
            survives = make.local(Operator.IF, flag, survives, survives);
        }
        return survives.isTrue() ? cells : new Cells.Destroyed(cells, survives);
    }

    private final class Binder extends ExpressionBinder {
        Binder(String measure) {
            super(TransformBlock.this.context, cells, measure);
        }

        @Override
        public Optional<Value> lookUp(Name name) {
            return measures.find(name)
                    .map(measure -> protectedMeasures.computeIfAbsent(measure.name(), key -> measure.inCell(cells)))
                    .or(() -> name.is("flag") ? Optional.of(input.flag()) : Optional.empty());
        }

        @Override
        public DefinitionException unknown(Name name) {
            return name.unknown(
                    "measure",
                    Stream.concat(measures.names().stream(), Stream.of("flag")).toList());
        }

        @Override
        public Operator division() {
            return Operator.QUOTIENT;
        }

        @Override
        public boolean standsForCondition(Type type) {
            return type.isNumber();
        }

        @Override
        public Value function(Syntax.Call call) {
            ValueFactory make = values.at(call.position());
            String word = Name.fold(call.function().text());
            Optional<AggregateFunction> perLabel = registered(PER_LABEL, call);
            if (perLabel.isPresent()) {
                List<Syntax> arguments = arguments(call, 1, 2, word + "(a) or " + word + "(a, labels)");
                return make.perLabel(
                        cells,
                        perLabel.get(),
                        bind(arguments.get(0)),
                        arguments.size() == 1 ? ValueFactory.TRUE : bind(arguments.get(1)));
            }
            return switch (word) {
                case "label" ->
                    make.label(dimensions.level(
                            arguments(call, 1, 1, "label(Dimension.Level)").get(0)));
                case "level" ->
                    make.plain(
                            new Transformation.Selector(
                                    cells.loaded(),
                                    dimensions.level(arguments(call, 1, 1, "level(Dimension.Level)")
                                            .get(0))),
                            Type.CONDITION);
                case "sum" ->
                    make.sum(
                            cells,
                            bind(arguments(call, 1, 1, "sum(a), and project it to get one sum for each label")
                                    .get(0)));
                case "first" ->
                    make.first(
                            cells, bind(arguments(call, 1, 1, "first(labels)").get(0)));
                case "project" ->
                    make.project(
                            bind(arguments(call, 2, 2, "project(sum, labels)").get(0)),
                            bind(call.arguments().get(1)));
                case "mask" -> {
                    Value masked =
                            bind(arguments(call, 2, 2, "mask(a, condition)").get(0));
                    Value where = bind(call.arguments().get(1));
                    LabelRules.requirePlain(where, "a mask's condition", call.position());
                    yield make.mask(
                            masked,
                            where.type().equals(Type.CONDITION)
                                    ? where
                                    : make.local(Operator.EQUAL, where, ValueFactory.TRUE));
                }
                default -> throw unknownFunction(call, FUNCTIONS);
            };
        }
    }
}
