package org.primecube.script;

import java.util.Collection;
import java.util.Locale;
import org.primecube.DefinitionException;

/** A name as it was written. Names are case-insensitive. */
public record Name(String text, Position position) {
    /** What two spellings of one name have in common. */
    public static String fold(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    public boolean is(String other) {
        return fold(text).equals(fold(other));
    }

    /** The error for a name that is none of {@code known}: "unknown level 'Contry'. Did you mean 'Country'?" */
    public DefinitionException unknown(String kind, Collection<String> known) {
        return position.error("unknown " + kind + " '" + text + "'." + Nearest.suggest(text, known));
    }
}
