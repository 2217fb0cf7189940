package org.primecube.spark.kernel.vector;

import java.io.Serializable;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Maps a key of a table to a number, by its long or else by its text. Texts are compared as bytes, since two that are not valid UTF-8 may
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
}
