package org.primecube.spark.dimension;

import static org.apache.spark.sql.functions.lit;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.primecube.algebra.ir.LevelPredicate;
import org.primecube.model.CalendarUnit;
import org.primecube.model.DayKey;
import org.primecube.model.Dimension;
import org.primecube.model.Level;
import org.primecube.model.Origin;
import org.primecube.plan.ir.Node;
import org.primecube.spark.frame.ColumnFilters;
import org.primecube.spark.frame.Facts;
import org.primecube.spark.frame.Frame;
import org.primecube.spark.frame.Members;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.expression.Memoized;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.scan.Inputs;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;
import org.primecube.spark.source.CalendarTypes;
import org.primecube.spark.source.SparkTypes;

/** A calendar. A member's key is its {@link CalendarUnit#number}, and there is no table to read. */
public record CalendarDimension(Dimension dimension, Origin.Calendar calendar) implements Members {
    /** The number of years that a calendar is taken to span, when its size is estimated. */
    private static final int YEARS = 10;

    private static final LocalDate FIRST_HINTED = LocalDate.of(1900, 1, 1);
    private static final LocalDate LAST_HINTED = LocalDate.of(9000, 1, 1);

    private Memoized.Mapping dayKeys(String column) {
        ZoneId zone = calendar.zone();
        return key ->
                key == null ? Vector.NULL : DayKey.parse(key, zone, column).toEpochDay();
    }

    @Override
    public Column bottom(Facts facts) {
        StructField field = facts.field(facts.cube().key(dimension).get(0));
        Memoized.Mapping days = dayKeys(field.name());
        return CalendarTypes.holdsDayKeys(field.dataType())
                ? SparkTypes.apply(
                        SparkTypes.read(field),
                        DataTypes.IntegerType,
                        key -> key == null ? null : (int) days.apply(key))
                : CalendarTypes.day(SparkTypes.read(field), field.dataType(), calendar.zone());
    }

    private Memoized.Mapping mapping(Level from, Level to) {
        CalendarUnit fine = CalendarUnit.of(from);
        CalendarUnit coarse = CalendarUnit.of(to);
        int fiscalStart = Math.max(1, calendar.fiscalYearStarts());
        return number ->
                number == null ? Vector.NULL : coarse.number(fine.firstDay((int) number, fiscalStart), fiscalStart);
    }

    @Override
    public Column up(Frame frame, Level from, Level to) {
        Memoized.Mapping mapping = mapping(from, to);
        return SparkTypes.<Integer>apply(
                frame.key(from), DataTypes.IntegerType, number -> number == null ? null : (int) mapping.apply(number));
    }

    @Override
    public Optional<List<CodedExpression>> up(List<CodedExpression> parts, Level from, Level to) {
        return Optional.of(List.of(new CodedExpression(
                new Memoized(parts.get(0).expression(), LongCodec.INT, mapping(from, to)), LongCodec.INT)));
    }

    @Override
    public Column value(Frame frame, Level level) {
        CalendarUnit unit = CalendarUnit.of(level);
        Column key = frame.key(level);
        return unit == CalendarUnit.DAY
                ? functions.date_from_unix_date(key)
                : unit.member(0) instanceof Integer
                        ? key
                        : SparkTypes.<Integer>apply(
                                key, DataTypes.StringType, number -> number == null ? null : unit.member(number));
    }

    @Override
    public List<Column> order(Frame frame, Level level) {
        return List.of(frame.key(level));
    }

    @Override
    public Column test(Frame frame, LevelPredicate test) {
        return new ValuePredicate(test, DataTypes.IntegerType).on(frame.key(test.level()));
    }

    @Override
    public Column ordinal(Frame frame, Node.CalendarOrdinal ordinal) {
        Column key = frame.key(ordinal.level());
        if (ordinal.within().isAll()) {
            return key.cast(DataTypes.LongType);
        }
        CalendarUnit unit = CalendarUnit.of(ordinal.level());
        CalendarUnit outer = CalendarUnit.of(ordinal.within());
        int fiscalStart = Math.max(1, calendar.fiscalYearStarts());
        return SparkTypes.<Integer>apply(
                key, DataTypes.LongType, number -> number == null ? null : unit.place(number, outer, fiscalStart));
    }

    private VectorExpression days(Facts facts) {
        String name = facts.field(facts.cube().key(dimension).get(0)).name();
        VectorExpression.Input input = facts.inputs().column(name);
        if (CalendarTypes.holdsDayKeys(input.codec().type())) {
            return facts.shared(dimension, () -> new Memoized(input, input.codec(), dayKeys(name)));
        }
        return input.codec().form() == LongCodec.Form.DATE
                ? input
                : facts.shared(
                        dimension,
                        () -> new VectorExpression.Day(
                                input,
                                input.codec().form() == LongCodec.Form.TIMESTAMP ? calendar.zone() : ZoneOffset.UTC));
    }

    @Override
    public List<CodedExpression> encode(Facts facts, Level level) {
        return List.of(new CodedExpression(
                level.isBottom()
                        ? days(facts)
                        : new Memoized(days(facts), LongCodec.INT, mapping(dimension.bottom(), level)),
                LongCodec.INT));
    }

    @Override
    public Column decode(Level level, List<Column> parts) {
        return parts.get(0).cast(DataTypes.IntegerType);
    }

    @Override
    public VectorExpression encode(Facts facts, LevelPredicate test) {
        Memoized.Mapping member = mapping(dimension.bottom(), test.level());
        ValuePredicate byValue = new ValuePredicate(test, DataTypes.IntegerType);
        return new Memoized(
                days(facts), LongCodec.INT, day -> byValue.holds(day == null ? null : member.apply(day)) ? 1 : 0);
    }

    /** The days from the first member that can pass to the last. */
    @Override
    public Optional<Column> hint(Facts facts, LevelPredicate test) {
        StructField field = facts.field(facts.cube().key(dimension).get(0));
        Column time = Inputs.quoted(field.name());
        CalendarUnit unit = CalendarUnit.of(test.level());
        int[] numbers = test.values().stream()
                .mapToInt(number -> ((BigDecimal) number).intValue())
                .sorted()
                .toArray();
        if (unit == CalendarUnit.WEEKDAY
                || (CalendarTypes.holdsDayKeys(field.dataType()) && !CalendarTypes.isWideInteger(field.dataType()))
                || Arrays.stream(numbers)
                        .anyMatch(number ->
                                number < unit.number(FIRST_HINTED, 1) || number > unit.number(LAST_HINTED, 1))) {
            return Optional.empty();
        }
        IntFunction<Column> start =
                number -> start(unit.firstDay(number, Math.max(1, calendar.fiscalYearStarts())), field.dataType());
        return Optional.of(
                        switch (test.comparison()) {
                            case IS_NULL -> time.isNull();
                            case NOT_IN -> time.isNotNull();
                            case LESS -> time.lt(start.apply(numbers[0]));
                            case AT_MOST -> time.lt(start.apply(numbers[0] + 1));
                            case GREATER -> time.geq(start.apply(numbers[0] + 1));
                            case AT_LEAST -> time.geq(start.apply(numbers[0]));
                            case IN ->
                                numbers.length > ColumnFilters.LONGEST_LIST
                                        ? time.geq(start.apply(numbers[0]))
                                                .and(time.lt(start.apply(numbers[numbers.length - 1] + 1)))
                                        : Arrays.stream(numbers)
                                                .mapToObj(number -> time.geq(start.apply(number))
                                                        .and(time.lt(start.apply(number + 1))))
                                                .reduce(Column::or)
                                                .orElseThrow();
                        })
                .filter(hint -> !field.dataType().equals(DataTypes.TimestampType) || !setsClocksBackOverMidnight());
    }

    /** Whether the zone sets clocks back across midnight. A day is then two ranges of instants, so no range filter is pushed down. */
    private boolean setsClocksBackOverMidnight() {
        return calendar.zone().getRules().getTransitions().stream()
                .anyMatch(change -> change.getDateTimeBefore().getYear() >= FIRST_HINTED.getYear()
                        && change.getDateTimeAfter()
                                .toLocalDate()
                                .isBefore(
                                        change.getDateTimeBefore().minusNanos(1).toLocalDate()));
    }

    private Column start(LocalDate day, DataType type) {
        return type.equals(DataTypes.TimestampType)
                ? lit(day.atStartOfDay(calendar.zone()).toInstant())
                : (CalendarTypes.isWideInteger(type) ? lit(DayKey.number(day)) : lit(day)).cast(type);
    }

    @Override
    public boolean isNumbered(Level level) {
        return true;
    }

    @Override
    public double count(Level level) {
        CalendarUnit unit = CalendarUnit.of(level);
        return unit == CalendarUnit.WEEKDAY
                ? 7
                : unit.number(LocalDate.EPOCH.plusYears(YEARS), 1) - unit.number(LocalDate.EPOCH, 1);
    }
}
