package org.primecube.properties;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Random choices, which follow from a seed alone. */
final class Draws {
    private final Random random;
    private int names;

    Draws(long seed) {
        // Neighbouring seeds give Random nearly the same first numbers, so the seed is scrambled.
        this.random = new Random(new java.util.SplittableRandom(seed).nextLong());
    }

    int between(int least, int most) {
        return least + random.nextInt(most - least + 1);
    }

    boolean percent(int chance) {
        return random.nextInt(100) < chance;
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    String oneOf(String... choices) {
        return oneOf(List.of(choices));
    }

    <T> List<T> shuffled(List<T> items) {
        List<T> copy = new ArrayList<>(items);
        Collections.shuffle(copy, random);
        return copy;
    }

    /** Different items in any order: fewer than {@code least} only where there are no more. */
    <T> List<T> some(List<T> items, int least, int most) {
        return shuffled(items).stream().limit(between(least, most)).toList();
    }

    String freshName(String prefix) {
        names++;
        return prefix + names;
    }
}
