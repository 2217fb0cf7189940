package org.primecube.spark.kernel.scan;

import java.io.Serializable;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Hadoop's settings in a form that is quick to broadcast: one text. Their own form compresses each setting by itself. The tasks of an
 * executor share one configuration, which they must not change.
 */
final class HadoopSettings implements Serializable {
    /** Keys and values in turn, and where each ends. */
    private final String texts;

    private final int[] ends;
    private transient @Nullable Configuration built;

    HadoopSettings(Configuration hadoop) {
        StringBuilder joined = new StringBuilder();
        IntStream.Builder lengths = IntStream.builder();
        for (Map.Entry<String, String> setting : hadoop) {
            lengths.add(joined.append(setting.getKey()).length());
            lengths.add(joined.append(setting.getValue()).length());
        }
        this.texts = joined.toString();
        this.ends = lengths.build().toArray();
    }

    synchronized Configuration configuration() {
        if (built == null) {
            built = new Configuration(false);
            for (int key = 0; key < ends.length; key += 2) {
                built.set(
                        texts.substring(key == 0 ? 0 : ends[key - 1], ends[key]),
                        texts.substring(ends[key], ends[key + 1]));
            }
        }
        return built;
    }
}
