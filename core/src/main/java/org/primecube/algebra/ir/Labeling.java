package org.primecube.algebra.ir;

import org.primecube.model.Level;

/** One prime labeling of a level (Definition 16). Each has primes of its own, so identity is equality. */
public final class Labeling {
    /** What gets a prime. Only a total that hides the parent of a {@code within} level labels values. */
    public enum Of {
        MEMBERS,
        VALUES
    }

    private final Level level;
    private final Of of;

    public Labeling(Level level, Of of) {
        this.level = level;
        this.of = of;
    }

    public Of of() {
        return of;
    }

    public Level level() {
        return level;
    }

    @Override
    public String toString() {
        return "label(" + level + ")";
    }
}
