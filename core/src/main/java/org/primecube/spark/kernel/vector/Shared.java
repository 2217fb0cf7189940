package org.primecube.spark.kernel.vector;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.primecube.io.Parcel;

/** A value that has been broadcast. */
public record Shared<T>(Broadcast<Parcel<T>> broadcast) implements Serializable {
    public static <T> Shared<T> of(JavaSparkContext context, T value) {
        return new Shared<>(context.broadcast(new Parcel<>(value)));
    }

    public T value() {
        return broadcast.value().content();
    }
}
