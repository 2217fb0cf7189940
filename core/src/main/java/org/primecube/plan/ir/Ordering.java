package org.primecube.plan.ir;

import org.primecube.script.Step;

/** What rows are put in order by. A {@link Node.Key} stands for the order of its level's members. */
public record Ordering(Term term, Step.Direction direction) {}
