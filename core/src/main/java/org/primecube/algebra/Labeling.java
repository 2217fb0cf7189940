package org.primecube.algebra;

import org.primecube.model.Level;

/** One prime labeling of a level (Definition 16). Each has primes of its own, so identity is equality. */
public final class Labeling {
    private final Level level;

    Labeling(Level level) {
        this.level = level;
    }

    public Level level() {
        return level;
    }

    @Override
    public String toString() {
        return "label(" + level + ")";
    }
}
