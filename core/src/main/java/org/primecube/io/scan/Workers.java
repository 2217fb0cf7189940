package org.primecube.io.scan;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import org.primecube.CubeException;
import org.primecube.io.Once;
import org.primecube.io.Parcel;

/** Does a piece of work on each piece of a source: on the driver where that is over before a job would have started, or else on the executors. */
public final class Workers {
    private static final long DRIVER_BYTES = 4 << 20;
    private static final int DRIVER_FILES = 256;
    private static final int DRIVER_THREADS = 8;
    private static final long LEAST_PIECE_BYTES = 2 << 20;
    private static final long MOST_PIECE_BYTES = 64 << 20;
    private static final int PACKING = 6;

    public interface Work<T> extends Serializable {
        T on(Piece piece, Configuration configuration) throws IOException;
    }

    /** A fault is a value here, because Spark would retry a task that threw it. */
    private record Outcome<T>(@Nullable T value, @Nullable CubeException fault) implements Serializable {
        static <T> Outcome<T> of(Work<T> work, Piece piece, Configuration configuration) {
            try {
                return new Outcome<>(work.on(piece, configuration), null);
            } catch (CubeException fault) {
                return new Outcome<>(null, fault);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        T get() {
            if (value == null) {
                throw fault != null ? fault : new IllegalStateException("no value");
            }
            return value;
        }
    }

    private final SparkSession spark;
    private final Consumer<String> warnings;
    private final JavaSparkContext context;
    private final Once<Configuration> configuration;
    private final Once<Broadcast<SerializableConfiguration>> shared;

    public Workers(SparkSession spark, Consumer<String> warnings) {
        this.warnings = warnings;
        this.spark = spark;
        this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        this.configuration = new Once<>(() -> spark.sessionState().newHadoopConf());
        this.shared = new Once<>(() -> context.broadcast(new SerializableConfiguration(configuration.get())));
    }

    public SparkSession spark() {
        return spark;
    }

    /** Gives the user a warning. For the driver only. */
    public void warn(String message) {
        warnings.accept(message);
    }

    public Configuration configuration() {
        return configuration.get();
    }

    Broadcast<SerializableConfiguration> sharedConfiguration() {
        return shared.get();
    }

    /** About how many bytes the pieces hold once they are unpacked. */
    static long weight(List<Piece> pieces) {
        return pieces.stream()
                .mapToLong(piece -> (piece.end() - piece.start())
                        * (piece.file().getPath().matches("(?is).*\\.(gz|xlsx|xlsm)") ? PACKING : 1))
                .sum();
    }

    /** The size of a piece that keeps all cores busy. */
    public long pieceBytes(List<Piece> pieces) {
        long share = weight(pieces) / context.defaultParallelism() + 1;
        return Math.min(MOST_PIECE_BYTES, Math.max(LEAST_PIECE_BYTES, share));
    }

    /** Small files share a task. */
    JavaRDD<Piece> distribute(List<Piece> pieces) {
        long tasks = Math.max(weight(pieces) / pieceBytes(pieces), pieces.size() / DRIVER_FILES) + 1;
        return Parcel.distribute(context, pieces, (int) Math.max(1, Math.min(pieces.size(), tasks)));
    }

    /** For work that reads all of a piece. The fault of the first piece that has one is thrown. */
    public <T> List<T> read(List<Piece> pieces, Work<T> work) {
        return weight(pieces) <= DRIVER_BYTES && pieces.size() <= DRIVER_FILES
                ? onDriver(pieces, work)
                : onExecutors(distribute(pieces), work);
    }

    /** For work that reads only the head or the footer of a file. */
    public <T> List<T> peek(List<Piece> pieces, Work<T> work) {
        int tasks = Math.min(pieces.size() / DRIVER_THREADS, context.defaultParallelism() * 2);
        return pieces.size() <= DRIVER_FILES
                ? onDriver(pieces, work)
                : onExecutors(Parcel.distribute(context, pieces, tasks), work);
    }

    private <T> List<T> onExecutors(JavaRDD<Piece> pieces, Work<T> work) {
        Broadcast<SerializableConfiguration> settings = shared.get();
        return pieces
                .map(piece ->
                        new Parcel<>(Outcome.of(work, piece, settings.value().value())))
                .collect()
                .stream()
                .map(outcome -> outcome.content().get())
                .toList();
    }

    /** Several threads, since each file of a remote store is a wait. */
    private <T> List<T> onDriver(List<Piece> pieces, Work<T> work) {
        Configuration settings = configuration.get();
        if (pieces.size() == 1) {
            return List.of(Outcome.of(work, pieces.get(0), settings).get());
        }
        ExecutorService threads = Executors.newFixedThreadPool(DRIVER_THREADS);
        try {
            List<CompletableFuture<Outcome<T>>> outcomes = pieces.stream()
                    .map(piece -> CompletableFuture.supplyAsync(() -> Outcome.of(work, piece, settings), threads))
                    .toList();
            return outcomes.stream().map(outcome -> outcome.join().get()).toList();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        } finally {
            threads.shutdownNow();
        }
    }
}
