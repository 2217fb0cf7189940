package org.primecube.spark.kernel.scan;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.unsafe.Platform;
import org.primecube.spark.kernel.parquet.WideDecimals;

/**
 * The Arrow memory behind one of Iceberg's vectors, whose own getters make an object of each decimal and hide the dictionary. Iceberg is
 * reached by reflection, and a vector of any class that is not named here is read by its getters.
 *
 * @param width of a value, in bytes
 * @param dictionary stands for the dictionary whose entries the values number
 */
record IcebergVector(Layout layout, long address, int width, Object dictionary) {
    enum Layout {
        ENTRIES,
        UNSCALED,
        BIG_ENDIAN
    }

    /** A subclass may leave out deleted rows. */
    private static final String VECTOR = "org.apache.iceberg.spark.data.vectorized.IcebergArrowColumnVector";

    private static final String ACCESSORS = "org.apache.iceberg.arrow.vectorized.GenericArrowVectorAccessorFactory$";

    private static final Map<String, Layout> LAYOUTS = Map.of(
            "DictionaryStringAccessor", Layout.ENTRIES,
            "DictionaryLongAccessor", Layout.ENTRIES,
            "DictionaryDoubleAccessor", Layout.ENTRIES,
            "DictionaryDecimalIntAccessor", Layout.ENTRIES,
            "DictionaryDecimalLongAccessor", Layout.ENTRIES,
            "DictionaryDecimalBinaryAccessor", Layout.ENTRIES,
            "IntBackedDecimalAccessor", Layout.UNSCALED,
            "LongBackedDecimalAccessor", Layout.UNSCALED,
            "FixedSizeBinaryBackedDecimalAccessor", Layout.BIG_ENDIAN);

    private static final ClassValue<Map<String, Method>> GETTERS = new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> type) {
            return Stream.of(type.getMethods())
                    .filter(method -> method.getParameterCount() == 0)
                    .collect(Collectors.toMap(Method::getName, method -> method, (first, bridge) -> first));
        }
    };

    private static final ClassValue<Optional<Field>> DICTIONARIES = new ClassValue<>() {
        @Override
        protected Optional<Field> computeValue(Class<?> type) {
            return Stream.of(type, type.getSuperclass())
                    .flatMap(owner -> Stream.of(owner.getDeclaredFields()))
                    .filter(field -> field.getType().getName().endsWith(".parquet.column.Dictionary")
                            && field.trySetAccessible())
                    .findFirst();
        }
    };

    /** @param rows how many the batch has */
    static Optional<IcebergVector> of(ColumnVector column, int rows) {
        if (!column.getClass().getName().equals(VECTOR)) {
            return Optional.empty();
        }
        try {
            Object accessor = get(column, "vectorAccessor");
            String name = accessor.getClass().getName();
            Layout layout = name.startsWith(ACCESSORS) ? LAYOUTS.get(name.substring(ACCESSORS.length())) : null;
            if (layout == null) {
                return Optional.empty();
            }
            Object vector = get(accessor, "getVector");
            Object buffer = get(vector, "getDataBuffer");
            int width = (Integer) get(vector, "getTypeWidth");
            Optional<Field> dictionary = DICTIONARIES.get(accessor.getClass());
            boolean known = switch (layout) {
                case ENTRIES -> width == Integer.BYTES && dictionary.isPresent();
                case UNSCALED -> width == Integer.BYTES || width == Long.BYTES;
                case BIG_ENDIAN -> width > 0;
            };
            return known && ((Number) get(buffer, "capacity")).longValue() >= (long) rows * width
                    ? Optional.of(new IcebergVector(
                            layout,
                            (Long) get(buffer, "memoryAddress"),
                            width,
                            dictionary.isPresent() ? dictionary.get().get(accessor) : accessor))
                    : Optional.empty();
        } catch (ReflectiveOperationException | ClassCastException e) {
            return Optional.empty();
        }
    }

    private static Object get(Object target, String name) throws ReflectiveOperationException {
        Method getter = GETTERS.get(target.getClass()).get(name);
        if (getter == null) {
            throw new NoSuchMethodException(name);
        }
        return getter.invoke(target);
    }

    void readEntries(int[] rows, int count, int[] into) {
        for (int index = 0; index < count; index++) {
            into[index] = Platform.getInt(null, address + (long) rows[index] * Integer.BYTES);
        }
    }

    void readUnscaled(int[] rows, int count, long[] into) {
        for (int index = 0; index < count; index++) {
            long place = address + (long) rows[index] * width;
            into[index] = width == Integer.BYTES ? Platform.getInt(null, place) : Platform.getLong(null, place);
        }
    }

    /** Copies the values up to the last of these rows, gives the rows' spans among them, and returns the array that has them. */
    byte[] readBytes(int[] rows, int count, byte[] reused, long[] spans) {
        int length = Math.multiplyExact(rows[count - 1] + 1, width);
        byte[] bytes = reused.length < length ? new byte[length] : reused;
        Platform.copyMemory(null, address, bytes, Platform.BYTE_ARRAY_OFFSET, length);
        for (int index = 0; index < count; index++) {
            spans[index] = WideDecimals.span(rows[index] * width, width);
        }
        return bytes;
    }
}
