package org.primecube.spark.kernel.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.execution.vectorized.OffHeapColumnVector;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DataException;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.vector.LongCodec;
import org.primecube.spark.kernel.vector.Vector;

/** Wide decimals from Spark's vectors. {@code ReadsAsSparkTest} has the codes of each type. */
class SparkColumnsTest {
    private static final DecimalType TYPE = DataTypes.createDecimalType(38, 0);
    private static final BigInteger LIMIT = BigInteger.TEN.pow(38);

    private static Vector readWide(WritableColumnVector column, List<@Nullable BigInteger> values) {
        try (column) {
            for (int row = 0; row < values.size(); row++) {
                BigInteger value = values.get(row);
                if (value == null) {
                    column.putNull(row);
                } else {
                    column.putByteArray(row, value.toByteArray());
                }
            }
            SparkColumns columns = new SparkColumns(
                    List.of(new ColumnarBatch(new ColumnVector[] {column}, values.size()))
                            .iterator(),
                    new int[] {0});
            int count = columns.next();
            Vector vector = new Vector();
            vector.reserve(count);
            columns.readWide(
                    new VectorExpression.Input(0, LongCodec.of(TYPE).orElseThrow(), false),
                    IntStream.range(0, count).toArray(),
                    count,
                    vector);
            return vector;
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void readsValuesOfEachLength(boolean onHeap) {
        List<@Nullable BigInteger> values = new ArrayList<>();
        for (int bits = 0; bits < 127; bits++) {
            BigInteger power = BigInteger.ONE.shiftLeft(bits);
            values.addAll(Arrays.asList(power, power.negate(), null, power.subtract(BigInteger.ONE), power.not()));
        }
        values.addAll(List.of(LIMIT.subtract(BigInteger.ONE), BigInteger.ONE.subtract(LIMIT)));
        Vector expected = new Vector();
        expected.reserve(values.size());
        expected.reserveHighs(values.size());
        for (int row = 0; row < values.size(); row++) {
            expected.setWide(row, values.get(row));
        }
        Vector read = readWide(
                onHeap ? new OnHeapColumnVector(values.size(), TYPE) : new OffHeapColumnVector(values.size(), TYPE),
                values);
        assertThat(read.codes).isEqualTo(expected.codes);
        assertThat(read.highs).isEqualTo(expected.highs);
        assertThat(read.hasNull).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1, 1000})
    void refusesAValueOfTooManyDigits(int factor) {
        assertThatThrownBy(() -> readWide(
                        new OnHeapColumnVector(1, TYPE), Arrays.asList(LIMIT.multiply(BigInteger.valueOf(factor)))))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("38 digits");
    }
}
