package org.primecube.algebra;

import java.util.List;
import org.primecube.model.CubeSchema;
import org.primecube.model.Dimension;

/** The surviving cells at one point of a pipeline. The rest of the matrix is empty, and is never formed. */
public sealed interface Cells {
    /** The dimensions whose Bottom members tell cells apart, as the cube lists them. */
    List<Dimension> dimensions();

    /** The cells as they were before any step. */
    Cells loaded();

    /** The cubes whose facts are in these cells. */
    default List<CubeSchema> cubes() {
        return loaded().cubes();
    }

    /** One cell for each combination of Bottom members that has facts. */
    record Loaded(CubeSchema cube) implements Cells {
        @Override
        public List<Dimension> dimensions() {
            return cube.dimensions();
        }

        @Override
        public Cells loaded() {
            return this;
        }

        @Override
        public List<CubeSchema> cubes() {
            return List.of(cube);
        }
    }

    /** Cells made from those of one input. */
    sealed interface Derived extends Cells {
        Cells input();

        @Override
        default List<Dimension> dimensions() {
            return input().dimensions();
        }

        @Override
        default Cells loaded() {
            return input().loaded();
        }
    }

    /** What the destructor δ leaves: the cells in which it holds. */
    record Destroyed(Cells input, Value destructor) implements Derived {}

    /** The cells that agree on these dimensions become one, with the facts of all (Definition 22). */
    record Merged(Cells input, List<Dimension> dimensions) implements Derived {}
}
