package org.primecube.spark.kernel.aggregate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import org.primecube.spark.kernel.expression.Batch;
import org.primecube.spark.kernel.expression.CodedExpression;
import org.primecube.spark.kernel.vector.Block;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** Finds the least tuple of values in each group, nulls last. That tuple is the group's first cell. */
public final class LeastTuple extends Accumulator {
    private final List<CodedExpression> parts;
    private final LongCodec[] codecs;
    private final long[][] least;
    private Vector[] vectors;

    public LeastTuple(List<CodedExpression> parts) {
        this.parts = parts;
        this.codecs = parts.stream().map(CodedExpression::codec).toArray(LongCodec[]::new);
        this.least = new long[parts.size()][0];
        this.vectors = Stream.generate(Vector::new).limit(parts.size()).toArray(Vector[]::new);
    }

    @Override
    List<DataType> types() {
        return parts.stream().map(part -> part.codec().type()).toList();
    }

    @Override
    void reserve(int groups) {
        Arrays.setAll(least, part -> Vector.grown(least[part], groups, Vector.NULL));
    }

    @Override
    void add(Batch batch, int[] groups) {
        vectors = parts.stream().map(part -> batch.evaluate(part.expression())).toArray(Vector[]::new);
        lower(groups, batch.size);
    }

    private void lower(int[] groups, int count) {
        if (least.length == 0) {
            return;
        }
        long[] firsts = vectors[0].codes;
        boolean plain = codecs[0].keepsOrder();
        for (int row = 0; row < count; row++) {
            int group = groups[row];
            if (plain && firsts[row] > least[0][group] && least[0][group] != Vector.NULL) {
                continue;
            }
            int sign = 0;
            for (int part = 0; sign == 0 && part < least.length; part++) {
                sign = codecs[part].compare(vectors[part].codes[row], least[part][group], vectors[part].dictionary);
            }
            for (int part = 0; sign < 0 && part < least.length; part++) {
                least[part][group] = vectors[part].codes[row];
            }
        }
    }

    @Override
    void write(Block block, int[] groups, long[] buffer) {
        for (int part = 0; part < least.length; part++) {
            block.writeColumn(
                    gather(least[part], groups, buffer), groups.length, codecs[part], vectors[part].dictionary);
        }
    }

    @Override
    void merge(Block block, int[] groups, int count) {
        for (int part = 0; part < least.length; part++) {
            block.readColumn(vectors[part], count, codecs[part]);
        }
        lower(groups, count);
    }

    @Override
    void finish(int group, @Nullable Object[] row, int first) {
        for (int part = 0; part < least.length; part++) {
            row[first + part] = codecs[part].internal(least[part][group], vectors[part].dictionary);
        }
    }

    @Override
    boolean holdsTexts() {
        return Arrays.stream(codecs).anyMatch(LongCodec::usesDictionary);
    }

    @Override
    long bytes() {
        return Arrays.stream(least)
                .mapToLong(column -> (long) Long.BYTES * column.length)
                .sum();
    }
}
