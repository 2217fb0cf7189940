package org.primecube.spark.frame;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.primecube.model.CubeSchema;
import org.primecube.script.Name;
import org.primecube.spark.kernel.expression.VectorExpression;
import org.primecube.spark.kernel.scan.Inputs;
import org.primecube.spark.source.KeyTypes;
import org.primecube.spark.source.SourceCache;
import org.primecube.spark.source.SparkTypes;

/** A cube's fact table while a pass over it is being set up: as a frame for Spark's expressions, and as the kernel's inputs. */
public final class Facts {
    private final SourceCache cache;
    private final CubeSchema cube;
    private final Frame frame;
    private final Inputs inputs;
    private final Map<Object, VectorExpression> shared = new HashMap<>();

    public Facts(QueryContext query, CubeSchema cube) {
        this.cache = query.cache();
        this.cube = cube;
        Dataset<Row> rows = cache.facts(cube).rows();
        this.inputs = new Inputs(rows);
        this.frame = new Frame(query, rows, Map.of(), Frame.Layout.MANY_TASKS);
        frame.keysFrom(dimension -> query.members(dimension).bottom(this));
    }

    public CubeSchema cube() {
        return cube;
    }

    public Frame frame() {
        return frame;
    }

    public Inputs inputs() {
        return inputs;
    }

    /** The one expression under this key, so that the kernel evaluates it once for all that read it. */
    public VectorExpression shared(Object key, Supplier<VectorExpression> make) {
        VectorExpression expression = shared.get(key);
        if (expression == null) {
            expression = make.get();
            shared.put(key, expression);
        }
        return expression;
    }

    public StructField field(Name column) {
        return cache.factColumn(cube, column);
    }

    public Column value(Name column, DataType type) {
        return KeyTypes.convert(SparkTypes.read(field(column)), field(column).dataType(), type);
    }

    /** The kernel's input with the codes that the column has as a value of this type. */
    public VectorExpression.Input input(Name column, DataType type) {
        return KeyTypes.sameCodes(field(column).dataType(), type)
                ? inputs.column(field(column).name())
                : inputs.computed(value(column, type), type);
    }
}
