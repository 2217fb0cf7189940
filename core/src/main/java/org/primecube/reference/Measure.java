package org.primecube.reference;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.type.Scalars;
import org.primecube.reference.data.Place;
import org.primecube.reference.value.Fault;
import org.primecube.reference.value.PrimeSum;
import org.primecube.reference.value.Root;

/** A measure as the paper defines it (Definition 7): a function from cells to values. A value is null, a scalar, a prime sum or a fault. */
interface Measure {
    @Nullable
    Object in(Place place);

    default List<@Nullable Object> inEach(List<? extends Place> places) {
        List<@Nullable Object> values = new ArrayList<>();
        places.forEach(place -> values.add(in(place)));
        return values;
    }

    /** Whether a destructor or a flag is 1 in a cell. */
    default boolean holds(Place place) {
        return Scalars.holds(Fault.raise(in(place)));
    }

    /** The prime product label of a cell, where this is a labeling or a product of them. */
    default Root label(Place place) {
        return PrimeSum.from(requireNonNull(in(place))).label();
    }
}
