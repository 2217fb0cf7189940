package org.primecube.reference.value;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A function whose results, null too, are worked out once. */
public final class Memo<K> {
    private final Function<K, @Nullable Object> function;
    private final Map<K, @Nullable Object> results = new HashMap<>();

    public Memo(Function<K, @Nullable Object> function) {
        this.function = function;
    }

    public @Nullable Object of(K key) {
        Object result = results.get(key);
        if (result == null && !results.containsKey(key)) {
            result = function.apply(key);
            results.put(key, result);
        }
        return result;
    }
}
