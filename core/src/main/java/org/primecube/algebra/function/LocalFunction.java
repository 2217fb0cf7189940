package org.primecube.algebra.function;

import java.io.Serializable;

/** What a local transformation applies to its operands: an operator that the planner reasons about, or a function that it only calls. */
public sealed interface LocalFunction extends Serializable permits Operator, ScalarFunction {
    /** How a script writes it. */
    String symbol();
}
