package org.primecube.init;

import java.util.Optional;
import java.util.function.BiPredicate;
import org.primecube.init.Profile.Counts;
import org.primecube.init.Rung.Ladder;

/**
 * Tells the dependencies that mean something from the accidents of a small table. One counts if the names are rungs of a ladder, if a join
 * implies it, or if so many rows bear it out that chance would hardly have made it.
 */
final class Dependencies {
    /** How many accidental dependencies may be expected among all the pairs of a table's columns. */
    private static final double ACCIDENTS = 0.2;

    private final Profile profile;
    private final BiPredicate<Field, Field> implied;
    private final double pairs;

    Dependencies(Profile profile, BiPredicate<Field, Field> implied) {
        this.profile = profile;
        this.implied = implied;
        long count = profile.fields().stream().filter(this::canClimb).count();
        this.pairs = Math.max(1, count * (count - 1) / 2.0);
    }

    Profile profile() {
        return profile;
    }

    /** Whether it can be part of a hierarchy at all. */
    boolean canClimb(Field field) {
        Counts counts = profile.of(field);
        return field.isLabel()
                && !field.phrase().isProse()
                && (field.rung().isPresent() ? counts.distinct() > 0 : counts.distinct() > 1 && !counts.flag());
    }

    /** Whether two columns are one thing, such as a code and its name. */
    boolean areOne(Field first, Field second) {
        if (!profile.determines(first, second) || !profile.determines(second, first)) {
            return false;
        }
        Optional<Rung> rung = first.rung();
        if (areOnOneLadder(first, second)) {
            return rung.orElseThrow().height() == second.rung().orElseThrow().height();
        }
        return (implied.test(first, second) && implied.test(second, first)) || isBorneOut(first, second);
    }

    /** A bare number may stand for anything, so its name alone does not put it between two levels that people can read. */
    boolean areOnOneLadder(Field first, Field second) {
        if (first.phrase().isSurrogate() != second.phrase().isSurrogate()
                && !first.phrase().stem().equals(second.phrase().stem())) {
            return false;
        }
        return first.rung()
                .flatMap(rung -> second.rung().map(rung::sharesLadder))
                .orElse(false);
    }

    /** Whether {@code upper} belongs above {@code lower}. It need not be determined: {@code within} mends that. */
    boolean belongsAbove(Field lower, Field upper) {
        boolean determines = profile.determines(lower, upper);
        boolean reverse = profile.determines(upper, lower);
        if (areOnOneLadder(lower, upper)) {
            Rung low = lower.rung().orElseThrow();
            Rung high = upper.rung().orElseThrow();
            if (low.ladder() == Ladder.PERIOD) {
                return low.liesBelow(high);
            }
            if (low.liesBelow(high)) {
                return determines || (!reverse && mostlyDetermines(lower, upper));
            }
            if (determines
                    && !reverse
                    && (low.loose() || high.loose())
                    && profile.of(upper).distinct() > 1) {
                return true;
            }
        }
        if (reverse || profile.of(upper).distinct() < 2) {
            return false;
        }
        return determines ? implied.test(lower, upper) || isBorneOut(lower, upper) : nearlyDetermines(lower, upper);
    }

    /** Names may repeat, as Springfield does, but not most of them. */
    private boolean mostlyDetermines(Field lower, Field upper) {
        long values = profile.of(lower).distinct();
        return values >= profile.of(upper).distinct() && 2 * profile.conflicts(lower, upper) <= values;
    }

    /** With no names to go by, there must be many values that could have had two parents, and few that do. */
    private boolean nearlyDetermines(Field lower, Field upper) {
        Counts low = profile.of(lower);
        Counts high = profile.of(upper);
        long tested = Math.min(low.repeated(), confirmations(lower, upper));
        return !lower.phrase().isTradeName()
                && low.distinct() > high.distinct()
                && high.coincidence() <= 0.6
                && tested >= 20
                && 10 * profile.conflicts(lower, upper) <= tested;
    }

    private boolean isBorneOut(Field lower, Field upper) {
        return pairs * Math.pow(profile.of(upper).coincidence(), (double) confirmations(lower, upper)) <= ACCIDENTS;
    }

    /**
     * How often the dependency could have failed. Rows that share a finer column's value are one witness: a million sales in 25 stores
     * in 24 cities test "city determines floor plan" once.
     */
    private long confirmations(Field lower, Field upper) {
        Counts low = profile.of(lower);
        long witnesses = low.rows();
        for (Field finer : profile.fields()) {
            Counts fine = profile.of(finer);
            if (fine.distinct() > low.distinct()
                    && fine.rows() >= low.rows()
                    && profile.determines(finer, lower)
                    && profile.determines(finer, upper)) {
                witnesses = Math.min(witnesses, fine.distinct());
            }
        }
        return witnesses - low.distinct();
    }
}
