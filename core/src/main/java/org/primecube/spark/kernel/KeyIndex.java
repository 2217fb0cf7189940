package org.primecube.spark.kernel;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * From a key of a table to a number: by its long, or else by its text. Texts are compared as bytes, since two that are not valid UTF-8 may
 * make one string.
 */
public record KeyIndex(KeyTable numbered, Dictionary texts) implements Serializable {
    /** From each key of a column to the first row that has it. Any other key goes to the row after the last. */
    public static KeyIndex rows(CodedColumn keys) {
        return new KeyIndex(KeyTable.places(keys.codes()), keys.dictionary());
    }

    /** Takes a long, a string or a text's bytes. */
    public int find(@Nullable Object key) {
        return numbered.find(
                key instanceof Long number
                        ? number
                        : key instanceof String text
                                ? texts.find(UTF8String.fromString(text))
                                : key instanceof byte[] bytes ? texts.find(UTF8String.fromBytes(bytes)) : Vector.NULL);
    }

    /** The index that gives {@code next[n]} where this gives n. */
    public KeyIndex then(int[] next) {
        return new KeyIndex(numbered.then(next), texts);
    }

    /** The numbers of a task's first texts, by their codes. */
    private static final class Known {
        int[] numbers = {};
        int count;
    }

    /** Each text of a task is looked up once. */
    void find(Vector keys, Vector into, int count) {
        if (into.memory == null) {
            into.memory = new Known();
        }
        Known known = (Known) into.memory;
        if (known.numbers.length < keys.dictionary.size()) {
            known.numbers = Arrays.copyOf(known.numbers, keys.dictionary.size() * 2);
        }
        int[] numbers = known.numbers;
        for (; known.count < keys.dictionary.size(); known.count++) {
            numbers[known.count] = numbered.find(texts.find(keys.dictionary.text(known.count)));
        }
        int other = numbered.find(Vector.NULL);
        for (int row = 0; row < count; row++) {
            into.codes[row] = keys.codes[row] == Vector.NULL ? other : numbers[(int) keys.codes[row]];
        }
    }
}
