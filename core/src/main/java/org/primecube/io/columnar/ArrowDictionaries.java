package org.primecube.io.columnar;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.message.ArrowDictionaryBatch;
import org.jspecify.annotations.Nullable;

/**
 * The entries of an Arrow file's dictionaries, as Spark holds them. A later dictionary batch adds to its dictionary or, in a stream, replaces it.
 * Arrow's own appending does not cover every type.
 */
final class ArrowDictionaries {
    private final Map<Long, List<@Nullable Object>> entries = new HashMap<>();
    private int batches;

    /** @param loader puts a batch that is no delta into its vector, and returns that */
    void load(ArrowDictionaryBatch batch, Function<ArrowDictionaryBatch, FieldVector> loader, boolean stream) {
        long id = batch.getDictionaryId();
        FieldVector vector = loader.apply(new ArrowDictionaryBatch(id, batch.getDictionary(), false));
        List<@Nullable Object> known = entries.computeIfAbsent(id, absent -> new ArrayList<>());
        if (!batch.isDelta()) {
            if (!stream && !known.isEmpty()) {
                throw new IllegalArgumentException("it replaces a dictionary, which only a stream may do");
            }
            known.clear();
        }
        ArrowValues.of(vector, own -> Optional.empty()).ifPresent(values -> {
            for (int row = 0; row < vector.getValueCount(); row++) {
                known.add(values.value().apply(row));
            }
        });
        batches++;
    }

    /** How many have been loaded. */
    int batches() {
        return batches;
    }

    /** The values of a vector of places in a dictionary. */
    Optional<ArrowValues> decode(FieldVector places, DictionaryProvider provider) {
        long id = places.getField().getDictionary().getId();
        List<@Nullable Object> known = entries.getOrDefault(id, List.of());
        return ArrowValues.of(provider.lookup(id).getVector(), own -> Optional.empty())
                .map(values -> new ArrowValues(
                        values.type(),
                        row -> places.isNull(row)
                                ? null
                                : known.get(Math.toIntExact(((BaseIntVector) places).getValueAsLong(row)))));
    }
}
