package org.primecube.spark.kernel.vector;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.primecube.io.JavaSerialized;

/** A broadcast value, which tasks read whatever {@code spark.serializer} is. */
public record BroadcastValue<T>(Broadcast<JavaSerialized<T>> broadcast) implements Serializable {
    public static <T> BroadcastValue<T> of(JavaSparkContext context, T value) {
        return new BroadcastValue<>(BroadcastScope.noted(context.broadcast(new JavaSerialized<>(value))));
    }

    public T value() {
        return broadcast.value().content();
    }
}
