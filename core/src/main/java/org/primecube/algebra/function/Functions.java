package org.primecube.algebra.function;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.functions;

/** The registry. The binders, the shell's completion, the messages and the manual's list all take their names from it. */
public final class Functions {
    // The aggregates that the paper's transformations and the planner's rules are written in.
    public static final AggregateFunction SUM = new Sum();
    public static final AggregateFunction COUNT = new Count();
    public static final AggregateFunction MIN = new Min();
    public static final AggregateFunction MAX = new Max();
    public static final AggregateFunction COUNT_DISTINCT = new CountDistinct();
    public static final AggregateFunction APPROX_COUNT_DISTINCT = new ApproxCountDistinct();

    /** The kernel selects it from the values, with no state. */
    public static final AggregateFunction PERCENTILE = new Percentile();

    private static final List<Definition> ALL = List.of(
            new Abs(),
            new Round(),
            new Ln(),
            SUM,
            new Avg(),
            MIN,
            MAX,
            COUNT,
            COUNT_DISTINCT,
            APPROX_COUNT_DISTINCT,
            new Median(),
            PERCENTILE,
            new ApproxPercentile(),
            new Stddev());

    private Functions() {}

    public static List<ScalarFunction> scalars() {
        return all(ScalarFunction.class);
    }

    public static List<AggregateDefinition> aggregates() {
        return all(AggregateDefinition.class);
    }

    /** The aggregates that an item of {@code with} may call. */
    public static List<AggregateDefinition> ofRows() {
        return aggregates().stream().filter(AggregateDefinition::combinesRows).toList();
    }

    /** What every expression may call: the operators that are written as calls, and the scalar functions. */
    public static List<String> scalarNames() {
        return Stream.concat(Stream.of(Operator.IF, Operator.COALESCE), scalars().stream())
                .map(LocalFunction::symbol)
                .toList();
    }

    public static List<String> names(List<? extends Definition> functions) {
        return functions.stream().map(Definition::name).toList();
    }

    /** The function with this name, which must be in lower case. */
    public static <T extends Definition> Optional<T> find(List<T> functions, String name) {
        return functions.stream()
                .filter(function -> function.name().equals(name))
                .findFirst();
    }

    private static <T> List<T> all(Class<T> kind) {
        return ALL.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
