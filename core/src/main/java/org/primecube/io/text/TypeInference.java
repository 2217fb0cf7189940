package org.primecube.io.text;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.io.infer.ColumnProfile;
import org.primecube.io.infer.DateOrder;
import org.primecube.io.infer.DateProfile;
import org.primecube.io.infer.Example;
import org.primecube.io.infer.NumberProfile;
import org.primecube.io.infer.TextColumn;
import org.primecube.io.infer.TextNumbers;
import org.primecube.io.scan.SourceFormat;
import org.primecube.io.schema.ColumnNotes;
import org.primecube.io.schema.ColumnNotes.Need;
import org.primecube.script.Name;

/**
 * Gives each column of a text source its notation, and the tightest type that loses nothing. Text is the type of last
 * resort, and comes with the reason why the column cannot serve as numbers or dates.
 *
 * <p>Where a column's own values leave its notation open, the other columns settle it if they agree. Nothing is guessed.
 */
final class TypeInference {
    private static final Pattern AMOUNT =
            Pattern.compile("[-(]?\\p{Sc}\\h?[-\\d].*|-?\\d[\\d.,]*(\\h?[\\p{Sc}%]|\\h\\S{1,4})");

    private final TextOptions options;
    private final boolean semicolons;
    private final Set<Character> provenMarks;
    private final Set<DateOrder> provenOrders;
    private final ColumnNotes notes = new ColumnNotes();

    /** @param semicolons whether they part the fields, as they do where the comma is the decimal mark */
    TypeInference(TextOptions options, Collection<ColumnProfile> profiles, boolean semicolons) {
        this.options = options;
        this.semicolons = semicolons;
        this.provenMarks = profiles.stream()
                .filter(profile -> profile.code() == null
                        && profile.numbers('.').holds() != profile.numbers(',').holds())
                .map(profile -> profile.numbers('.').holds() ? '.' : ',')
                .collect(toSet());
        this.provenOrders = profiles.stream()
                .map(ColumnProfile::dates)
                .filter(dates -> dates.orders().size() == 1 && !dates.mayBeCodes())
                .map(dates -> dates.orders().get(0))
                .collect(toSet());
    }

    ColumnNotes notes() {
        return notes;
    }

    TextColumn infer(String name, ColumnProfile profile) {
        TextColumn text = TextColumn.plain(name, DataTypes.StringType);
        if (profile.hasNoValue()) {
            return text;
        }
        try {
            return asNumbers(name, profile)
                    .or(() -> asDates(name, profile.dates(), profile.first()))
                    .orElse(text);
        } catch (DataException ambiguous) {
            notes.add(name, Need.ANY, String.valueOf(ambiguous.getMessage()));
            return text;
        }
    }

    TextColumn declare(String name, ColumnProfile profile, DataType type) {
        if (type instanceof NumericType) {
            return new TextColumn(name, type, mark(name, profile), DateOrder.YMD);
        }
        if (type.equals(DataTypes.StringType) || type.equals(DataTypes.BooleanType)) {
            return TextColumn.plain(name, type);
        }
        // A declared `timestamp` leaves it to the texts whether there is a zone.
        boolean local = type.equals(DataTypes.TimestampType) && !profile.dates().hasZones();
        return new TextColumn(name, local ? DataTypes.TimestampNTZType : type, '.', order(name, profile.dates()));
    }

    /** Whether the profile shows that every value fits the column, so that they need not be tried one by one. */
    static boolean isProven(TextColumn column, ColumnProfile profile) {
        return column.type().equals(DataTypes.StringType)
                || profile.hasNoValue()
                || profile.numbers(column.mark()).fits(column.type())
                || (profile.dates().orders().contains(column.order())
                        && profile.dates().type().equals(Optional.of(column.type())));
    }

    private Optional<TextColumn> asNumbers(String name, ColumnProfile profile) {
        Example code = profile.code();
        Example first = profile.first();
        boolean numbers = profile.numbers('.').holds() || profile.numbers(',').holds();
        boolean quoted = options.format() == SourceFormat.JSON && !profile.hasTypedNumbers();
        if (numbers && (code != null || quoted)) {
            notes.add(
                    name,
                    Need.NUMBERS,
                    requireNonNull(code != null ? code : first).describe(name)
                            + (code != null ? " looks like a code" : " is in quotes")
                            + ", so the column is text. If it holds numbers, declare its type under the source's `types`.");
            return Optional.empty();
        }
        char mark = mark(name, profile);
        NumberProfile chosen = profile.numbers(mark);
        Example misfit = chosen.misfit();
        if (misfit != null) {
            if (numbers || chosen.fitting() > 0 || AMOUNT.matcher(misfit.text()).matches()) {
                notes.add(name, Need.NUMBERS, unreadable(misfit, name, "number"));
            }
            return Optional.empty();
        }
        if (chosen.type().isEmpty() && chosen.arePrintedDoubles()) {
            return Optional.of(new TextColumn(name, DataTypes.DoubleType, mark, DateOrder.YMD));
        }
        if (chosen.type().isEmpty()) {
            notes.add(
                    name,
                    Need.NUMBERS,
                    (first == null ? "" : first.origin() + " " + first.line() + " and on: ")
                            + "the numbers in column '" + name + "' need more than 38 digits."
                            + " Declare it a double under the source's `types`.");
        }
        return chosen.type().map(type -> new TextColumn(name, type, mark, DateOrder.YMD));
    }

    private char mark(String name, ColumnProfile profile) {
        Character given = options.decimal();
        if (given != null) {
            return given;
        }
        NumberProfile point = profile.numbers('.');
        NumberProfile comma = profile.numbers(',');
        Example open = profile.twoNumbers();
        if (point.holds() != comma.holds()) {
            return point.holds() ? '.' : ',';
        }
        if (!point.holds() || open == null) {
            return comma.fitting() > point.fitting() ? ',' : '.';
        }
        boolean plain = open.text().indexOf(',') < 0;
        if (provenMarks.equals(Set.of(','))) {
            if (semicolons) {
                return ',';
            }
        } else if (provenMarks.equals(Set.of('.')) ? plain || !semicolons : plain && !semicolons) {
            return '.';
        }
        throw new DataException(
                open.describe(name) + " is ambiguous: it could be " + TextNumbers.parse(open.text(), '.')
                        + " or " + TextNumbers.parse(open.text(), ',')
                        + ". Give the source `options: {decimal: point}` or `options: {decimal: comma}`.");
    }

    private Optional<TextColumn> asDates(String name, DateProfile dates, @Nullable Example first) {
        if (!dates.hasDates() || first == null) {
            return Optional.empty();
        }
        if (dates.mayBeCodes() && options.dateOrder() == null && !dates.isRuledOut()) {
            notes.add(name, Need.DATES, ambiguous(first, name, List.of(DateOrder.values())));
            return Optional.empty();
        }
        DateOrder order = order(name, dates);
        Example misfit = dates.misfit(order);
        if (misfit != null) {
            notes.add(name, Need.DATES, unreadable(misfit, name, "date like the others"));
            return Optional.empty();
        }
        return dates.type().map(type -> new TextColumn(name, type, '.', order));
    }

    private DateOrder order(String name, DateProfile dates) {
        DateOrder given = options.dateOrder();
        if (given != null) {
            return given;
        }
        List<DateOrder> orders = dates.orders();
        if (orders.isEmpty()) {
            // The order that holds longest points at the value to mend.
            return Arrays.stream(DateOrder.values())
                    .max(Comparator.comparingLong(order -> Optional.ofNullable(dates.misfit(order))
                            .map(Example::line)
                            .orElse(0L)))
                    .orElseThrow();
        }
        Optional<Example> open = dates.difference();
        if (open.isEmpty()) {
            return orders.get(0);
        }
        if (provenOrders.size() == 1 && orders.containsAll(provenOrders)) {
            return provenOrders.iterator().next();
        }
        throw new DataException(ambiguous(open.get(), name, orders));
    }

    private static String ambiguous(Example date, String name, List<DateOrder> orders) {
        return date.describe(name)
                + " is ambiguous: no date there shows which number is the day and which the month. Give the source "
                + orders.stream()
                        .map(order -> "`options: {date_order: " + Name.fold(order.name()) + "}`")
                        .collect(joining(" or "))
                + ".";
    }

    private static String unreadable(Example misfit, String name, String kind) {
        return misfit.describe(name) + " is not a " + kind
                + ". Mend the value or, if it stands for no value, name it in the source's `options: {missing: ...}`.";
    }
}
