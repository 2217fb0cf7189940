package org.primecube.plan;

import java.util.List;
import java.util.Map;
import org.primecube.model.Level;

/** A result with no primes left: the rows of {@code table}, with their members at {@code levels} and their {@code measures}. */
public record Plan(Table table, List<Level> levels, Map<String, Term> measures) {
    public List<Table> scans() {
        return table.steps().stream()
                .filter(step -> step.recipe() instanceof Recipe.Scan)
                .toList();
    }
}
