package org.primecube.io.columnar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.read;
import static org.primecube.io.Fixtures.types;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.TimeStampNanoVector;
import org.apache.arrow.vector.TinyIntVector;
import org.apache.arrow.vector.UInt4Vector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.compression.CompressionUtil;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.ArrowWriter;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DataException;

public class ArrowSourceTest {
    @TempDir
    Path folder;

    /** Compressed batches of two rows, of which the second is all null, in the types that pandas writes. */
    public static void write(OutputStream output, int batches) throws IOException {
        DictionaryEncoding encoding = new DictionaryEncoding(1, false, new ArrowType.Int(8, true));
        try (BufferAllocator memory = new RootAllocator();
                VarCharVector names = new VarCharVector("names", memory);
                TinyIntVector city =
                        new TinyIntVector("city", new FieldType(true, encoding.getIndexType(), encoding), memory);
                DecimalVector price = new DecimalVector("price", memory, 10, 2);
                UInt4Vector id = new UInt4Vector("id", memory);
                TimeStampNanoVector time = new TimeStampNanoVector("at", memory);
                VectorSchemaRoot root = VectorSchemaRoot.of(city, price, id, time)) {
            names.setSafe(0, "Bern".getBytes(StandardCharsets.UTF_8));
            names.setSafe(1, "Zürich".getBytes(StandardCharsets.UTF_8));
            names.setValueCount(2);
            try (ArrowWriter writer = new ArrowFileWriter(
                    root,
                    new DictionaryProvider.MapDictionaryProvider(new Dictionary(names, encoding)),
                    Channels.newChannel(output),
                    Map.of(),
                    IpcOption.DEFAULT,
                    CommonsCompressionFactory.INSTANCE,
                    CompressionUtil.CodecType.LZ4_FRAME)) {
                for (int batch = 0; batch < batches; batch++) {
                    root.allocateNew();
                    city.setSafe(0, 1);
                    price.setSafe(0, new BigDecimal("19.99"));
                    id.setSafe(0, (int) 4_000_000_000L);
                    time.setSafe(0, 86_401_000_000_000L);
                    root.setRowCount(2);
                    writer.writeBatch();
                }
            }
        }
    }

    @Test
    void readsDictionariesUnsignedNumbersAndNanoseconds() throws IOException {
        Path file = folder.resolve("sales.feather");
        try (OutputStream output = Files.newOutputStream(file)) {
            write(output, 1);
        }
        assertThat(types(read(file))).containsExactly("string", "decimal(10,2)", "bigint", "timestamp_ntz");
        assertThat(lines(read(file)))
                .containsExactly("Zürich|19.99|4000000000|1970-01-02T00:00:01", "null|null|null|null");
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 20));
        assertThatThrownBy(() -> read(file))
                .isInstanceOf(DataException.class)
                .hasMessageContaining(file + "' as Arrow");
    }

    @ParameterizedTest
    @ValueSource(strings = {"arrow", "arrows"})
    void readsEachBatchOfALargeFileOrStreamOnce(String extension) throws IOException {
        Path file = folder.resolve("sales." + extension);
        try (BufferAllocator memory = new RootAllocator();
                BigIntVector numbers = new BigIntVector("n", memory);
                VectorSchemaRoot root = VectorSchemaRoot.of(numbers);
                OutputStream output = Files.newOutputStream(file);
                ArrowWriter writer = extension.equals("arrow")
                        ? new ArrowFileWriter(root, null, Channels.newChannel(output))
                        : new ArrowStreamWriter(root, null, output)) {
            for (int batch = 1; batch <= 15; batch++) {
                for (int row = 0; row < 50_000; row++) {
                    numbers.setSafe(row, batch);
                }
                root.setRowCount(50_000);
                writer.writeBatch();
            }
        }
        assertThat(read(file).rdd().getNumPartitions()).isEqualTo(2);
        assertThat(lines(read(file).selectExpr("sum(n)"))).containsExactly("6000000");
    }
}
