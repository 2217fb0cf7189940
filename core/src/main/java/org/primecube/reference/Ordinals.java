package org.primecube.reference;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.Transformation;
import org.primecube.model.CalendarUnit;
import org.primecube.model.Level;
import org.primecube.model.Origin;

/** The places of members, along which windows move. */
record Ordinals(Matrix matrix) {
    Measure of(Transformation.Ordinal ordinal) {
        Level level = ordinal.level();
        matrix.members(level.dimension()).requireSound();
        Memo<Member> places = new Memo<>(
                level.dimension().origin() instanceof Origin.Calendar calendar
                        ? member -> member.value() == null ? null : inCalendar(member, ordinal, calendar)
                        : counted(ordinal)::get);
        return place -> places.of(place.member(level));
    }

    private Map<Member, BigFraction> counted(Transformation.Ordinal ordinal) {
        Map<Member, Integer> counts = new HashMap<>();
        Map<Member, BigFraction> places = new HashMap<>();
        matrix.bottom(ordinal.loaded(), ordinal.level().dimension()).stream()
                .map(member -> member.at(ordinal.level()))
                .filter(member -> member.value() != null)
                .distinct()
                .sorted(Member.ORDER)
                .forEach(member -> places.put(
                        member, new BigFraction(counts.merge(member.at(ordinal.within()), 1, Integer::sum))));
        return places;
    }

    /** A day among months is the month's place and then its day number, as in 231 for 31 March in a year. A weekday has one day in each week. */
    private static @Nullable Object inCalendar(
            Member member, Transformation.Ordinal ordinal, Origin.Calendar calendar) {
        if (ordinal.within().isAll()) {
            return member.value();
        }
        CalendarUnit unit = CalendarUnit.of(ordinal.level());
        CalendarUnit within = CalendarUnit.of(ordinal.within());
        int fiscal = calendar.fiscalYearStarts();
        LocalDate day = member.someDay();
        if (within == CalendarUnit.WEEKDAY) {
            return new BigFraction(CalendarUnit.WEEK.number(day, fiscal));
        }
        LocalDate start = day;
        while (within.number(start.minusDays(1), fiscal) == within.number(day, fiscal)) {
            start = start.minusDays(1);
        }
        boolean keepsDayNumber =
                unit == CalendarUnit.DAY && within != CalendarUnit.WEEK && within != CalendarUnit.WEEK_YEAR;
        return new BigFraction(
                keepsDayNumber
                        ? ChronoUnit.MONTHS.between(start, day) * 100 + day.getDayOfMonth()
                        : (long) unit.number(day, fiscal) - unit.number(start, fiscal));
    }
}
