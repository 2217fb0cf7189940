package org.primecube.init;

import java.util.HashSet;
import java.util.Set;
import org.primecube.script.Name;

/** Hands out names that differ from one another in any letter case, and that a script can write without backticks. */
final class Names {
    private static final Set<String> RESERVED =
            Phrase.words("all bottom and or not in is null between flag keep destroy with per asc desc grouping_id");

    private final Set<String> taken = new HashSet<>(RESERVED);

    boolean isFree(String name) {
        return !taken.contains(Name.fold(name));
    }

    void reserve(String name) {
        taken.add(Name.fold(name));
    }

    /** The first of the wishes that is free, or else the last with a number. */
    String take(String... wishes) {
        String name = "";
        for (String wish : wishes) {
            name = wish.isEmpty() || !Character.isLetter(wish.codePointAt(0)) ? "Column" + wish : wish;
            if (taken.add(Name.fold(name))) {
                return name;
            }
        }
        int number = 2;
        while (!taken.add(Name.fold(name + number))) {
            number++;
        }
        return name + number;
    }
}
