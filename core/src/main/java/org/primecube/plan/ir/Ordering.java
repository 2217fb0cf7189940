package org.primecube.plan.ir;

import org.primecube.script.Step;

/** A sort key. A {@link Node.Key} stands for the order of its level's members. */
public record Ordering(Term term, Step.Direction direction) {}
