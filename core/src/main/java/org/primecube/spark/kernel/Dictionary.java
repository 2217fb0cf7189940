package org.primecube.spark.kernel;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.unsafe.types.UTF8String;

/** Numbers texts in the order in which they are met. */
public final class Dictionary {
    private static final int OVERHEAD_BYTES = 112;

    private final Map<UTF8String, Integer> codes = new HashMap<>();
    private final List<UTF8String> texts = new ArrayList<>();
    private long bytes;

    /** The text may lie in a buffer that is about to be reused. */
    int code(UTF8String text) {
        Integer code = codes.get(text);
        if (code == null) {
            code = texts.size();
            UTF8String copy = text.copy();
            codes.put(copy, code);
            texts.add(copy);
            bytes += OVERHEAD_BYTES + copy.numBytes();
        }
        return code;
    }

    UTF8String text(long code) {
        return texts.get((int) code);
    }

    int size() {
        return texts.size();
    }

    long bytes() {
        return bytes;
    }
}
