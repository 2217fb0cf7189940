package org.primecube.io.text;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.primecube.DataException;
import org.primecube.model.Usage;
import org.primecube.script.Name;

/** Chooses the sheet of a workbook that holds a source's table, by the columns that the model reads. */
final class SheetChoice {
    /** A sheet with something on it, and the names in its header. */
    record Candidate(String name, List<String> columns) {
        private Set<String> folded() {
            return columns.stream().map(Name::fold).collect(toSet());
        }

        private long count(Set<String> wanted) {
            return folded().stream().filter(wanted::contains).count();
        }
    }

    private static final String REMEDY = "Choose one with `options: {sheet: NAME}`";

    private final String file;
    private final List<Candidate> sheets;
    private final List<Candidate> fitting;

    /** @param sheets at least one, in the workbook's order */
    SheetChoice(String file, List<Candidate> sheets, Usage.Sheet needs) {
        this.file = file;
        this.sheets = sheets;
        List<Candidate> complete = sheets.stream()
                .filter(sheet -> sheet.folded().containsAll(needs.required()))
                .toList();
        if (needs.required().isEmpty()) {
            this.fitting = sheets.subList(0, 1);
        } else if (complete.isEmpty()) {
            // The likeliest sheet, so that the error names the column that is missing there.
            this.fitting = withMost(sheets, needs.required()).subList(0, 1);
        } else {
            // The key of a joined table is also a column of the table that points at it.
            List<Candidate> further = preferring(
                    complete,
                    sheet -> needs.earlier().isEmpty() || !sheet.folded().containsAll(needs.earlier()));
            this.fitting = withMost(further, needs.optional());
        }
    }

    /** The sheet to read. A table that goes on in another sheet would silently lose rows, and so is refused. */
    Candidate chosen() {
        Candidate chosen = fitting.get(0);
        for (Candidate other : sheets) {
            if (!other.equals(chosen) && other.columns().equals(chosen.columns())) {
                throw new DataException(file + ": the sheets " + names(List.of(chosen, other))
                        + " have the same columns. " + REMEDY + ", or put the rows on one sheet.");
            }
        }
        if (fitting.size() > 1 && !chosen.equals(sheets.get(0))) {
            throw new DataException(doubt() + ". " + REMEDY + ".");
        }
        return chosen;
    }

    /** The warnings about the choice. The first sheet is the default, so it is read even where it is not the only one that fits. */
    List<String> warnings() {
        return fitting.size() > 1 ? List.of(doubt() + ", and only the first is read. " + REMEDY + ".") : List.of();
    }

    private String doubt() {
        return file + ": the sheets " + names(fitting) + " each have the columns that the model reads";
    }

    private static String names(List<Candidate> sheets) {
        return sheets.stream().map(sheet -> "'" + sheet.name() + "'").collect(joining(" and "));
    }

    private static List<Candidate> preferring(List<Candidate> sheets, Predicate<Candidate> test) {
        return sheets.stream().anyMatch(test) ? sheets.stream().filter(test).toList() : sheets;
    }

    private static List<Candidate> withMost(List<Candidate> sheets, Set<String> wanted) {
        long most =
                sheets.stream().mapToLong(sheet -> sheet.count(wanted)).max().orElse(0);
        return preferring(sheets, sheet -> sheet.count(wanted) == most);
    }
}
