package org.primecube.io.infer;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** What a column's values would be as dates, in each order of day, month and year. */
public final class DateProfile implements Serializable {
    private static final long serialVersionUID = 1;
    private static final List<DateOrder> ORDERS = List.of(DateOrder.values());

    private enum Kind {
        DATE,
        LOCAL_TIME,
        INSTANT,
        FINER_THAN_SPARK,
        CODE
    }

    private final EnumSet<Kind> kinds = EnumSet.noneOf(Kind.class);
    private final EnumMap<DateOrder, Example> misfits = new EnumMap<>(DateOrder.class);

    /** For two orders, at the sum of their places, the first value that they read as two dates. */
    private final @Nullable Example[] differences = new Example[ORDERS.size() + 1];

    void add(String text, Function<String, Example> here) {
        boolean iso = TextDates.isIso(text);
        @Nullable Temporal[] times = new Temporal[ORDERS.size()];
        for (DateOrder order : ORDERS) {
            int place = ORDERS.indexOf(order);
            Temporal time = iso && place > 0 ? times[0] : TextDates.parse(text, order);
            times[place] = time;
            if (time == null) {
                misfits.computeIfAbsent(order, absent -> here.apply(text));
                continue;
            }
            note(time);
            if (!iso && TextDates.isCode(text)) {
                kinds.add(Kind.CODE);
            }
            for (int other = 0; other < place; other++) {
                if (differences[place + other] == null && times[other] != null && !time.equals(times[other])) {
                    differences[place + other] = here.apply(text);
                }
            }
        }
    }

    private void note(Temporal time) {
        kinds.add(time instanceof LocalDate ? Kind.DATE : time instanceof Instant ? Kind.INSTANT : Kind.LOCAL_TIME);
        if (!(time instanceof LocalDate) && time.get(ChronoField.NANO_OF_SECOND) % 1_000 != 0) {
            kinds.add(Kind.FINER_THAN_SPARK);
        }
    }

    void add(DateProfile later, long lines) {
        kinds.addAll(later.kinds);
        later.misfits.forEach(
                (order, misfit) -> misfits.put(order, Example.earlier(misfits.get(order), misfit, lines)));
        Arrays.setAll(differences, place -> Example.earlier(differences[place], later.differences[place], lines));
    }

    public boolean isRuledOut() {
        return misfits.size() == ORDERS.size();
    }

    public boolean hasDates() {
        return !kinds.isEmpty();
    }

    public boolean hasZones() {
        return kinds.contains(Kind.INSTANT);
    }

    public boolean mayBeCodes() {
        return kinds.contains(Kind.CODE);
    }

    /** The orders in which every value is a date. */
    public List<DateOrder> orders() {
        return ORDERS.stream()
                .filter(order -> hasDates() && !misfits.containsKey(order))
                .toList();
    }

    public @Nullable Example misfit(DateOrder order) {
        return misfits.get(order);
    }

    /** A value that two of the {@link #orders} read as two dates. */
    public Optional<Example> difference() {
        List<DateOrder> orders = orders();
        return orders.stream()
                .flatMap(order -> orders.subList(0, orders.indexOf(order)).stream()
                        .flatMap(other ->
                                Optional.ofNullable(differences[ORDERS.indexOf(order) + ORDERS.indexOf(other)])
                                        .stream()))
                .findFirst();
    }

    /**
     * The column's type as dates or times. There is none where some times have a zone and some have not, or where Spark's microseconds
     * would make two times one.
     */
    public Optional<DataType> type() {
        if (kinds.contains(Kind.FINER_THAN_SPARK)
                || (hasZones() && (kinds.contains(Kind.DATE) || kinds.contains(Kind.LOCAL_TIME)))) {
            return Optional.empty();
        }
        return Optional.of(
                hasZones()
                        ? DataTypes.TimestampType
                        : kinds.contains(Kind.LOCAL_TIME) ? DataTypes.TimestampNTZType : DataTypes.DateType);
    }
}
