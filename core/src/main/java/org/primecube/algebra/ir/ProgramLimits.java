package org.primecube.algebra.ir;

import org.primecube.script.Name;
import org.primecube.script.Position;

/** Refuses a program that names make too deep or too long for the later passes, however short each of its parts is. */
public final class ProgramLimits {
    static final int MAXIMUM_DEPTH = 1000;

    /**
     * The most operations in a pipeline, since the planner recurses on them. A cube drilled across itself has twice as many, so a few lines
     * could make millions.
     */
    static final int MAXIMUM_OPERATIONS = 200;

    static final int MAXIMUM_OPEN_MEASURES = 200;

    private ProgramLimits() {}

    public static void checkDepth(int depth, String measure, Position position) {
        if (depth > MAXIMUM_DEPTH) {
            throw position.error("'" + measure + "', with the measures that it is made from, is more than "
                    + MAXIMUM_DEPTH + " operations deep, which is the limit.");
        }
    }

    public static void checkOpenMeasures(int open, Name measure) {
        if (open > MAXIMUM_OPEN_MEASURES) {
            throw measure.position()
                    .error("more than " + MAXIMUM_OPEN_MEASURES
                            + " measures in a chain each name one that is declared later, which is the limit."
                            + " Declare '" + measure.text() + "' before those that name it.");
        }
    }

    public static void checkOperations(int operations, Position position) {
        if (operations > MAXIMUM_OPERATIONS) {
            throw position.error(
                    "this cube, with those that it is made from, takes more than " + MAXIMUM_OPERATIONS
                            + " operations, which is the limit. Join dices with 'and', or write a part and read it as a source.");
        }
    }
}
