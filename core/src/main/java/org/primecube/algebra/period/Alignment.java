package org.primecube.algebra.period;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.primecube.model.Level;

/**
 * Says which members of a level are each other's counterparts in their members of a level above, as March 2024 is of March 2023. The first
 * rule that applies is taken:
 *
 * <ol>
 *   <li>Days go by the calendar.
 *   <li>A level {@code within} the parent goes by value, where neighbouring parents share a value that is no period cut in two.
 *   <li>Labels that hold their parent's year, as 2024-Q1 does, go by the rest of the label.
 *   <li>Weeks, months and quarters of a date table go by the calendar.
 *   <li>A level {@code within} a top level goes by value.
 *   <li>Any other goes by position.
 * </ol>
 *
 * <p>Parents that are years, or periods of a date table, are counted as the calendar runs, so a missing one is still counted.
 */
public final class Alignment {
    /** The most members, and rows of a dimension, that are looked at. A larger level goes by value or by position. */
    public static final int MOST_MEMBERS = 250_000;

    /**
     * A member that is not null, and whose parent is not.
     *
     * @param values its own and those above it, as {@link Level#andAbove} lists them and {@link PeriodLabels#text} writes them
     * @param parent the parent's place in member order
     * @param position its own place in the parent
     */
    public record Child(List<@Nullable String> values, long parent, long position) {}

    /** Counterparts have one phase, and their places differ by the number of parents between them. */
    public record Slot(long place, long phase) {}

    private final Level level;
    private final Level parent;
    private final List<Level> columns;
    private final List<Child> children;
    private final Supplier<List<List<@Nullable String>>> table;
    private final Map<Long, Long> years;
    private @Nullable DatedMembers dated;

    /** @param table the values of all the dimension's levels in each of its rows; asked for only where they can matter */
    public Alignment(Level level, Level parent, List<Child> children, Supplier<List<List<@Nullable String>>> table) {
        this.level = level;
        this.parent = parent;
        this.columns = level.andAbove();
        this.children = children;
        this.table = table;
        this.years = years();
    }

    /** The levels whose values name a member inside its parent, coarse to fine. */
    public static List<Level> path(Level level, Level parent) {
        return level.path().stream()
                .filter(part -> !part.equals(parent) && part.rollsUpTo(parent))
                .toList();
    }

    /** Whether the model says that the level's values start anew in each parent. */
    public static boolean isWithin(Level level, Level parent) {
        return level.path().contains(parent);
    }

    /** The warning for a match by position, where the parents have from {@code fewest} to {@code most} children. */
    public static Optional<String> warning(Level level, Level parent, long fewest, long most) {
        return fewest >= most
                ? Optional.empty()
                : Optional.of("previous matches the members of " + level + " by their position in " + parent
                        + ", whose members have different numbers of them, from " + fewest + " to " + most
                        + ", so it may compare the wrong ones. Give the dimension a level of dates, or make " + level
                        + " a level within " + parent.name() + " whose values repeat.");
    }

    /** The slot of each member that has counterparts. The unknown date of a date table, for one, has none. */
    public Map<Child, Slot> slots(Consumer<String> warnings) {
        Map<Long, Long> places = places();
        Supplier<Map<Child, Slot>> byValue = () -> slots(places, values());
        List<Supplier<Map<Child, Slot>>> rules = List.of(
                () -> slots(places, ownDates().dayPhases()),
                () -> Optional.of(byValue.get()).filter(Alignment::recur).orElse(Map.of()),
                () -> slots(places, labels()),
                () -> slots(places, dated().periodPhases()),
                () -> parent.parents().isEmpty() ? warnUnlessShared(byValue.get(), warnings) : Map.of());
        for (Supplier<Map<Child, Slot>> rule : rules) {
            Map<Child, Slot> slots = rule.get();
            if (!slots.isEmpty()) {
                return slots;
            }
        }
        LongSummaryStatistics sizes =
                children.stream().collect(Collectors.groupingBy(Child::parent, Collectors.counting())).values().stream()
                        .mapToLong(Long::longValue)
                        .summaryStatistics();
        warning(level, parent, sizes.getMin(), sizes.getMax()).ifPresent(warnings);
        Map<Child, Object> positions = phases(Child::position);
        Map<Child, Slot> slots = slots(places, positions);
        return slots.isEmpty() ? slots(ranks(), positions) : slots;
    }

    private Map<Long, Long> places() {
        Map<Long, Long> places = years.isEmpty() ? dated().places() : years;
        return places.isEmpty() ? ranks() : places;
    }

    private Map<Long, Long> ranks() {
        return children.stream().map(Child::parent).distinct().collect(Collectors.toMap(rank -> rank, rank -> rank));
    }

    /** The year of each parent, where most are one and no two the same. */
    private Map<Long, Long> years() {
        List<CalendarGrid> named = CalendarGrid.namedBy(parent);
        boolean namedYear = !named.isEmpty() && CalendarGrid.years(parent).containsAll(named);
        Map<Long, Long> found = new HashMap<>();
        for (Child child : children) {
            String label = requireNonNull(value(child, parent));
            (namedYear ? PeriodLabels.leadingYear(label) : PeriodLabels.year(label))
                    .ifPresent(year -> found.put(child.parent(), year));
        }
        return 2 * found.size() > ranks().size() && Set.copyOf(found.values()).size() == found.size()
                ? found
                : Map.of();
    }

    private @Nullable String value(Child child, Level of) {
        return child.values().get(columns.indexOf(of));
    }

    private DatedMembers ownDates() {
        return new DatedMembers(
                level,
                parent,
                children,
                years,
                columns,
                children.stream().map(Child::values).toList());
    }

    private DatedMembers dated() {
        if (dated == null) {
            dated = level.isBottom()
                    ? ownDates()
                    : new DatedMembers(
                            level, parent, children, years, level.dimension().levels(), table.get());
        }
        return dated;
    }

    private Map<Child, Object> values() {
        List<Level> path = path(level, parent);
        return isWithin(level, parent) && !areCutPeriods()
                ? phases(child -> path.stream().map(part -> value(child, part)).toList())
                : Map.of();
    }

    /**
     * Whether the level is within its parent only because a parent's end may cut a period in two, as New Year does the week 2025-W01. The
     * same value in the parent before is then the rest of that period, and no counterpart.
     */
    private boolean areCutPeriods() {
        List<String> labels = children.stream()
                .map(child -> String.valueOf(value(child, level)))
                .toList();
        return 2 * labels.stream().filter(PeriodLabels::namesOnePeriod).count() > labels.size()
                && labels.size() - Set.copyOf(labels).size() < ranks().size();
    }

    /** Passes on a match by value, with a warning if it gives no member a counterpart, as for months that are numbered on from 13. */
    private Map<Child, Slot> warnUnlessShared(Map<Child, Slot> slots, Consumer<String> warnings) {
        if (slots.values().stream().map(Slot::place).distinct().count() > 1
                && slots.values().stream().map(Slot::phase).distinct().count() == slots.size()) {
            warnings.accept("previous matches the members of " + level + " by their value in " + parent
                    + ", and no two members of " + parent + " share one, so it is null in every row.");
        }
        return slots;
    }

    /** Each child's label without its year; empty unless every child of a year has that year in a label. Dates are left to the calendar. */
    private Map<Child, Object> labels() {
        List<Level> path = path(level, parent);
        Map<Child, Object> phases = new HashMap<>();
        for (Child child : children) {
            Long year = years.get(child.parent());
            if (year != null) {
                List<String> own = path.stream()
                        .map(part -> String.valueOf(value(child, part)))
                        .toList();
                List<String> relative = own.stream()
                        .map(label -> PeriodLabels.relativeTo(year, label).orElse(label))
                        .toList();
                if (relative.equals(own) || PeriodLabels.isDay(own.get(own.size() - 1))) {
                    return Map.of();
                }
                phases.put(child, relative);
            }
        }
        return phases;
    }

    private Map<Child, Object> phases(Function<Child, Object> phase) {
        return children.stream().collect(Collectors.toMap(child -> child, phase));
    }

    /** The slot of each child; empty where two would share one, since the rule then does not tell them apart. */
    private Map<Child, Slot> slots(Map<Long, Long> places, Map<Child, Object> phases) {
        Map<Object, Long> numbers = new HashMap<>();
        Map<Child, Slot> slots = new HashMap<>();
        for (Child child : children) {
            Long place = places.get(child.parent());
            Object phase = phases.get(child);
            if (place != null && phase != null) {
                numbers.putIfAbsent(phase, numbers.size() + 1L);
                slots.put(child, new Slot(place, requireNonNull(numbers.get(phase))));
            }
        }
        return new HashSet<>(slots.values()).size() == slots.size() ? slots : Map.of();
    }

    /** Whether some phase occurs in two neighbouring parents. Months declared within a quarter do not: no month is also in the quarter before. */
    private static boolean recur(Map<Child, Slot> slots) {
        Set<Slot> taken = new HashSet<>(slots.values());
        return taken.stream().anyMatch(slot -> taken.contains(new Slot(slot.place() - 1, slot.phase())));
    }
}
