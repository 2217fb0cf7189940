package org.primecube.algebra;

import java.util.List;
import java.util.Map;
import org.primecube.model.CubeSchema;
import org.primecube.model.Level;

/** What the binder must know about the sources: their columns' names and types. */
public interface Catalog {
    /** The fact table's columns, by their names there. */
    Map<String, Type> factColumns(CubeSchema cube);

    /** The type of a level's values in a cube with the facts of these. Not asked for a calendar. */
    Type type(Level level, List<CubeSchema> cubes);

    /** Fails where a source of the cube, or a column that its dimensions name, is missing. */
    void check(CubeSchema cube);
}
