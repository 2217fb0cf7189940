package org.primecube.algebra.state;

/** An aggregate's state that the kernel can feed with no object for each value. */
public interface CodedState extends AggregateState {
    /** Takes in a decimal's unscaled digits or a double's bits, and returns the bytes by which this has grown. */
    int addNumber(long number);
}
