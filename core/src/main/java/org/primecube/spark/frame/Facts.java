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
import org.primecube.spark.kernel.expression.Formula;
import org.primecube.spark.kernel.scan.Inputs;
import org.primecube.spark.source.KeyTypes;
import org.primecube.spark.source.SparkTypes;
import org.primecube.spark.source.Warehouse;

/** A cube's fact table while a pass over it is being set up: as a frame for Spark's expressions, and as the kernel's inputs. */
public final class Facts {
    private final Warehouse warehouse;
    private final CubeSchema cube;
    private final Frame frame;
    private final Inputs inputs;
    private final Map<Object, Formula> shared = new HashMap<>();

    public Facts(Star star, CubeSchema cube) {
        this.warehouse = star.warehouse();
        this.cube = cube;
        Dataset<Row> rows = warehouse.facts(cube).rows();
        this.inputs = new Inputs(rows);
        this.frame = new Frame(star, rows, Map.of(), Frame.Layout.MANY_TASKS);
        frame.keysFrom(dimension -> star.members(dimension).bottom(this));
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

    /** The one formula under this key, so that the kernel evaluates it once for all that read it. */
    public Formula shared(Object key, Supplier<Formula> make) {
        Formula formula = shared.get(key);
        if (formula == null) {
            formula = make.get();
            shared.put(key, formula);
        }
        return formula;
    }

    public StructField field(Name column) {
        return warehouse.factColumn(cube, column);
    }

    public Column value(Name column, DataType type) {
        return KeyTypes.convert(SparkTypes.read(field(column)), field(column).dataType(), type);
    }

    /** The kernel's input with the codes that the column has as a value of this type. */
    public Formula.Input input(Name column, DataType type) {
        return KeyTypes.sameCodes(field(column).dataType(), type)
                ? inputs.column(field(column).name())
                : inputs.computed(value(column, type), type);
    }
}
