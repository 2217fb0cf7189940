package org.primecube.io.columnar;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.compression.CompressionCodec;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.arrow.vector.ipc.message.ArrowDictionaryBatch;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;
import org.primecube.io.StructFields;
import org.primecube.io.scan.SourceFormat;
import org.primecube.io.scan.Split;

/** The record batches of a split of an Arrow IPC file. A stream has no index, so its first split reads it all. */
final class ArrowBatches implements Closeable {
    private static final String MAGIC = SourceFormat.ARROW.magic();

    /**
     * A column, or a field of a struct.
     *
     * @param values null where its {@code type} cannot be read
     */
    record Leaf(List<String> path, String type, @Nullable ArrowValues values) {}

    private final Split split;
    private final ArrowDictionaries entries = new ArrowDictionaries();
    private final BufferAllocator allocator = new RootAllocator();
    private final ArrowReader reader;
    private @Nullable Iterator<ArrowBlock> blocks;

    ArrowBatches(Split split, Configuration configuration) throws IOException {
        this.split = split;
        FSDataInputStream input = split.open(configuration);
        boolean indexed = Arrays.equals(input.readNBytes(MAGIC.length()), MAGIC.getBytes(US_ASCII));
        input.seek(0);
        this.reader = indexed ? new FileReader(input) : new StreamReader(input);
    }

    /** The factory of Arrow's compression codecs, which only Spark 4.1 and later ship. */
    private static CompressionCodec.Factory codecs() {
        try {
            return (CompressionCodec.Factory) Class.forName("org.apache.arrow.compression.CommonsCompressionFactory")
                    .getField("INSTANCE")
                    .get(null);
        } catch (ReflectiveOperationException e) {
            return NoCompressionCodec.Factory.INSTANCE;
        }
    }

    /** Holds the batch that was loaded last. */
    VectorSchemaRoot root() throws IOException {
        return reader.getVectorSchemaRoot();
    }

    /** The columns of the batch that was loaded last. */
    List<Leaf> leaves() throws IOException {
        List<Leaf> leaves = new ArrayList<>();
        for (FieldVector column : root().getFieldVectors()) {
            collect(column, List.of(column.getName()), List.of(), leaves);
        }
        return leaves;
    }

    private void collect(FieldVector vector, List<String> path, List<FieldVector> parents, List<Leaf> leaves) {
        ArrowType type = vector.getField().getType();
        if (type instanceof ArrowType.Struct) {
            List<FieldVector> around =
                    Stream.concat(parents.stream(), Stream.of(vector)).toList();
            for (FieldVector field : vector.getChildrenFromFields()) {
                collect(field, StructFields.child(path, field.getName()), around, leaves);
            }
            return;
        }
        ArrowValues values = ArrowValues.of(vector, places -> entries.decode(places, reader))
                .map(own -> own.within(parents))
                .orElse(null);
        leaves.add(new Leaf(path, vector.getField().getDictionary() == null ? type.toString() : "Dictionary", values));
    }

    boolean next() throws IOException {
        root();
        if (!(reader instanceof FileReader file)) {
            return split.start() == 0 && reader.loadNextBatch();
        }
        if (blocks == null) {
            file.loadDeltas();
            blocks = file.getRecordBlocks().stream()
                    .filter(block -> block.getOffset() >= split.start() && block.getOffset() < split.end())
                    .iterator();
        }
        return blocks.hasNext() && file.loadRecordBatch(blocks.next());
    }

    @Override
    public void close() throws IOException {
        reader.close();
        // After a fault Arrow may still hold buffers, and would hide the fault behind a complaint about them.
        if (allocator.getAllocatedMemory() == 0) {
            allocator.close();
        }
    }

    private final class FileReader extends ArrowFileReader {
        FileReader(FSDataInputStream input) {
            super(new HadoopChannel(input, split.length()), ArrowBatches.this.allocator, codecs());
        }

        @Override
        protected void loadDictionary(ArrowDictionaryBatch batch) {
            entries.load(
                    batch,
                    whole -> {
                        super.loadDictionary(whole);
                        return requireNonNull(dictionaries.get(whole.getDictionaryId()))
                                .getVector();
                    },
                    false);
        }

        /**
         * Loads the delta dictionaries. Arrow's reader would miss them, since it stops after as many dictionary batches as there are
         * dictionaries.
         */
        void loadDeltas() throws IOException {
            while (entries.batches() < getDictionaryBlocks().size()) {
                loadDictionary(readDictionary());
            }
        }
    }

    private final class StreamReader extends ArrowStreamReader {
        StreamReader(FSDataInputStream input) {
            super(new BufferedInputStream(input), ArrowBatches.this.allocator, codecs());
        }

        @Override
        protected void loadDictionary(ArrowDictionaryBatch batch) {
            entries.load(
                    batch,
                    whole -> {
                        super.loadDictionary(whole);
                        return requireNonNull(dictionaries.get(whole.getDictionaryId()))
                                .getVector();
                    },
                    true);
        }
    }
}
