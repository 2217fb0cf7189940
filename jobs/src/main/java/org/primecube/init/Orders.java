package org.primecube.init;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.primecube.model.PeriodOrder;

/** Finds the order of the levels whose values do not sort as time runs. */
final class Orders {
    private static final Set<String> PERIOD_WORDS = Phrase.words("month mon mth moy day weekday dow wday week");

    private final Profile profile;
    private final List<Field> usable;
    private final @Nullable Field date;

    /**
     * @param usable the columns that an order may name
     * @param date in a table of dates, the column that has them
     */
    Orders(Profile profile, List<Field> usable, @Nullable Field date) {
        this.profile = profile;
        this.usable = usable;
        this.date = date;
    }

    /** For a fact column that is a dimension by itself. */
    static Optional<String> byName(Field field) {
        return field.namedPeriod().map(period -> period.call(field.name()));
    }

    /** The key of a table of dates may be a number in no order, or a text such as "1 May". */
    Optional<String> ofBottom(Field bottom, Forest forest) {
        return date != null && !bottom.isTime() ? Optional.of(date.name()) : of(bottom, forest);
    }

    Optional<String> of(Field field, Forest forest) {
        boolean period = field.isPeriod();
        // The dates order a period that does not come round again, such as a month in its year, wherever that year
        // starts.
        boolean dated = forest.chain(field).stream().anyMatch(upper -> upper.isPeriod() && !upper.recurs());
        if (date != null && period && dated && field.content() != Content.YEARS) {
            return Optional.of(date.name());
        }
        Optional<PeriodOrder> named = field.namedPeriod();
        if (named.isPresent()) {
            return usable.stream()
                    .filter(other -> isNumberOf(other, field))
                    .map(Field::name)
                    .findFirst()
                    .or(() -> byName(field));
        }
        if (field.kind() != Field.Kind.TEXT || !period) {
            return Optional.empty();
        }
        return usable.stream()
                .filter(other -> other.kind() == Field.Kind.WHOLE
                        && (forest.twin(other).equals(Optional.of(field)) || isNumberOf(other, field)))
                .map(Field::name)
                .findFirst();
    }

    /** The table's own numbers come first, since its week may start on Sunday, or its year in July. */
    private boolean isNumberOf(Field number, Field name) {
        Phrase phrase = number.phrase();
        return number.kind() == Field.Kind.WHOLE
                && number.content() == Content.SMALL_NUMBERS
                && (phrase.isOrdinal() || phrase.words().stream().anyMatch(PERIOD_WORDS::contains))
                && !isDayOfMonth(phrase)
                && profile.determines(number, name)
                && profile.determines(name, number);
    }

    /** In a table of one week, it goes with the weekday by chance. */
    private static boolean isDayOfMonth(Phrase phrase) {
        return phrase.words().contains("day")
                && (phrase.words().size() == 1
                        || phrase.words().contains("month")
                        || phrase.words().contains("year"));
    }
}
