package org.primecube.script;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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

    /** The one of {@code names} that this is: the same spelling, or else the only one that differs in case. */
    public Optional<String> among(Collection<String> names) {
        List<String> matches = names.contains(text)
                ? List.of(text)
                : names.stream().filter(this::is).toList();
        if (matches.size() > 1) {
            throw position.error("'" + text + "' could be any of " + matches + ". Spell it as one of them.");
        }
        return matches.stream().findFirst();
    }

    /** The error for a name that is none of {@code known}: "unknown level 'Contry'. Did you mean 'Country'?" */
    public DefinitionException unknown(String kind, Collection<String> known) {
        DefinitionException fault =
                position.error("unknown " + kind + " '" + text + "'." + Nearest.suggest(text, known));
        fault.addSuppressed(new UnknownName(kind));
        return fault;
    }
}
