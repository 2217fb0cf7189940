package org.primecube.io.columnar;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.TimeZone;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hive.ql.exec.vector.BytesColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DecimalColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DoubleColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.StructColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.TimestampColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.hadoop.io.IOUtils;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
import org.apache.orc.RecordReader;
import org.apache.orc.StripeInformation;
import org.apache.orc.TypeDescription;
import org.apache.orc.impl.RecordReaderImpl;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.catalyst.util.RebaseDateTime;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import org.primecube.io.scan.Split;
import org.primecube.io.scan.SplitRows;
import org.primecube.io.schema.InternalValues;
import org.primecube.io.schema.StoredColumn;

/** Reads some columns of an ORC file so that neither the machine's zone nor the writer's calendar moves a value. */
final class OrcSplitRows implements SplitRows {
    private static final long MILLIS_A_DAY = 86_400_000;

    /** A column's vector, and the value at a place in it that is not null. */
    private record Wanted(ColumnVector vector, IntFunction<Object> value) {}

    private final Path path;
    private final OrcFile.ReaderOptions options;

    /** The reader that gives a timestamp as the wall clock of its writer. */
    private final Reader file;

    /**
     * The reader that gives the instant of a timestamp that was written in this machine's zone. The wall clock cannot tell it in the hour
     * that autumn repeats.
     */
    private @Nullable Reader local;

    private final boolean proleptic;
    private final boolean[] included;
    private final VectorizedRowBatch batch;
    private final Iterator<StripeInformation> stripes;
    private final List<Wanted> wanted = new ArrayList<>();
    private boolean hasSparkInstants;
    private TimeZone writerZone = TimeZone.getDefault();
    private @Nullable RecordReader stripe;
    private int row;

    OrcSplitRows(Split split, OrcFile.ReaderOptions options, List<StoredColumn> columns) throws IOException {
        this.path = split.path();
        this.options = options;
        this.file = OrcFile.createReader(path, options.useUTCTimestamp(true));
        this.proleptic = OrcFooters.isProleptic(file);
        // The library then leaves days as they are stored.
        options.convertToProlepticGregorian(file.writerUsedProlepticGregorian());
        this.included = new boolean[file.getSchema().getMaximumId() + 1];
        this.batch = file.getSchema().createRowBatch();
        this.stripes = file.getStripes().stream()
                .filter(own -> own.getOffset() >= split.start() && own.getOffset() < split.end())
                .iterator();
        included[0] = true;
        for (StoredColumn column : columns) {
            TypeDescription type = file.getSchema();
            ColumnVector vector = new StructColumnVector(0, batch.cols);
            for (String name : column.path()) {
                int place = type.getFieldNames().indexOf(name);
                type = type.getChildren().get(place);
                vector = ((StructColumnVector) vector).fields[place];
                included[type.getId()] = true;
            }
            wanted.add(new Wanted(vector, decoder(vector, type, column.type())));
        }
    }

    @Override
    public boolean next(@Nullable Object[] values) throws IOException {
        while (row == batch.size) {
            if (!load()) {
                return false;
            }
        }
        for (int place = 0; place < wanted.size(); place++) {
            ColumnVector vector = wanted.get(place).vector();
            int at = vector.isRepeating ? 0 : row;
            if (vector.noNulls || !vector.isNull[at]) {
                values[place] = wanted.get(place).value().apply(at);
            }
        }
        row++;
        return true;
    }

    private boolean load() throws IOException {
        row = 0;
        while (stripe == null || !stripe.nextBatch(batch)) {
            IOUtils.closeStream(stripe);
            stripe = null;
            if (!stripes.hasNext()) {
                return false;
            }
            stripe = open(stripes.next());
        }
        return true;
    }

    /** Each stripe names the zone of its writer. */
    private RecordReader open(StripeInformation next) throws IOException {
        Reader.Options range = file.options().include(included).range(next.getOffset(), next.getLength());
        if (hasSparkInstants) {
            try (RecordReader first = file.rows(file.options().range(0, 0))) {
                String zone = ((RecordReaderImpl) first).readStripeFooter(next).getWriterTimezone();
                writerZone = zone.isEmpty() ? TimeZone.getDefault() : TimeZone.getTimeZone(zone);
            }
            if (writerZone.hasSameRules(TimeZone.getDefault())) {
                local = local == null ? OrcFile.createReader(path, options.useUTCTimestamp(false)) : local;
                return local.rows(range);
            }
        }
        return file.rows(range);
    }

    private IntFunction<Object> decoder(ColumnVector vector, TypeDescription stored, DataType type) {
        if (vector instanceof TimestampColumnVector times) {
            boolean sparks =
                    stored.getCategory() == TypeDescription.Category.TIMESTAMP && type.equals(DataTypes.TimestampType);
            hasSparkInstants |= sparks;
            if (sparks) {
                return at -> instant(times, at);
            }
            return stored.getCategory() == TypeDescription.Category.TIMESTAMP
                    ? at -> wallClock(times, at)
                    : at -> micros(times, at);
        }
        if (vector instanceof DecimalColumnVector decimals && type instanceof DecimalType decimal) {
            return at -> Decimal.apply(
                    decimals.vector[at].getHiveDecimal().bigDecimalValue(), decimal.precision(), decimal.scale());
        }
        if (vector instanceof DoubleColumnVector doubles) {
            return type.equals(DataTypes.FloatType) ? at -> (float) doubles.vector[at] : at -> doubles.vector[at];
        }
        if (vector instanceof BytesColumnVector bytes) {
            return type.equals(DataTypes.StringType)
                    ? at -> UTF8String.fromBytes(bytes.vector[at], bytes.start[at], bytes.length[at])
                    : at -> Arrays.copyOfRange(bytes.vector[at], bytes.start[at], bytes.start[at] + bytes.length[at]);
        }
        LongColumnVector longs = (LongColumnVector) vector;
        LongFunction<Object> value = switch (type.typeName()) {
            case "boolean" -> number -> number != 0;
            case "date" -> number -> day((int) number);
            default -> InternalValues.integer(type);
        };
        return at -> value.apply(longs.vector[at]);
    }

    private int day(int stored) {
        return proleptic ? stored : RebaseDateTime.rebaseJulianToGregorianDays(stored);
    }

    private long micros(TimestampColumnVector times, int at) {
        int stored = (int) Math.floorDiv(times.time[at], MILLIS_A_DAY);
        long millis = times.time[at] + ((long) day(stored) - stored) * MILLIS_A_DAY;
        // Before 1970 pyarrow writes negative nanoseconds, which the milliseconds already allow for.
        return Math.multiplyExact(millis, 1_000) + Math.floorDiv(times.nanos[at] % 1_000_000, 1_000);
    }

    private long wallClock(TimestampColumnVector times, int at) {
        return micros(times, at) + (times.isUTC() ? 0 : writerZone.getOffset(times.time[at]) * 1_000L);
    }

    private long instant(TimestampColumnVector times, int at) {
        return times.isUTC()
                ? DateTimeUtils.instantToMicros(DateTimeUtils.microsToLocalDateTime(micros(times, at))
                        .atZone(writerZone.toZoneId())
                        .toInstant())
                : DateTimeUtils.fromJavaTimestamp(times.asScratchTimestamp(at));
    }

    @Override
    public void close() throws IOException {
        IOUtils.cleanupWithLogger(null, stripe, local, file);
    }
}
