package org.primecube.algebra.bind;

import java.util.List;
import java.util.Map;
import org.primecube.algebra.type.Type;
import org.primecube.model.CubeSchema;
import org.primecube.model.Level;
import org.primecube.script.Name;

/** What the binder must know about the sources: their columns' names and types. */
public interface Catalog {
    /** The fact table's columns, by their names there. */
    Map<String, Type> factColumns(CubeSchema cube);

    /** The type of a level's values in a cube with the facts of these. Not asked for a calendar. */
    Type type(Level level, List<CubeSchema> cubes);

    /** The first values of a fact column of text, without nulls. */
    default List<String> firstTexts(CubeSchema cube, String column) {
        return List.of();
    }

    /** The first values of a level of text, without nulls. */
    default List<String> firstTexts(CubeSchema cube, Level level) {
        return List.of();
    }

    /** Fails where a source of the cube, or a column that its dimensions name, is missing. */
    void check(CubeSchema cube);

    /** Fails where a fact column's values cannot be read, as those of a text file that can be taken in two ways. */
    default void checkReadable(CubeSchema cube, Name column) {}

    /** Fails where a fact column is text only because some value in it is no number. */
    default void checkNumbers(CubeSchema cube, Name column) {}
}
