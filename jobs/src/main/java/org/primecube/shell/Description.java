package org.primecube.shell;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.primecube.algebra.ir.Literals;
import org.primecube.algebra.lower.Outline;
import org.primecube.algebra.lower.Outline.NamedMeasure;
import org.primecube.model.Dimension;
import org.primecube.model.Level;

/** The current cube in words: the path to it, where it stands in each hierarchy, and its measures. */
final class Description {
    private Description() {}

    static String of(Trail trail, Outline outline) {
        StringBuilder text = new StringBuilder(trail.script()).append("\n\nDimensions, fine to coarse; [shown]\n");
        for (Dimension dimension : outline.dimensions()) {
            text.append("  ").append(Literals.name(dimension.name())).append('\n');
            hierarchies(dimension, outline.grain()).forEach(line -> text.append("    " + line + "\n"));
        }
        text.append(measures("Measures", outline, NamedMeasure::live));
        text.append(measures("Computed measures", outline, measure -> !measure.live()));
        if (trail.cubes().size() > 1) {
            text.append("Cubes\n  ")
                    .append(trail.cubes().stream().map(Literals::name).collect(joining(", ")))
                    .append('\n');
        }
        return text.toString();
    }

    /** Each edge of the lattice once. The levels just above Bottom that lead nowhere share a line. */
    private static List<String> hierarchies(Dimension dimension, List<Level> grain) {
        Level bottom = dimension.bottom();
        List<String> lines = new ArrayList<>();
        List<String> attributes = new ArrayList<>();
        Set<Level> seen = new HashSet<>();
        for (Level level : bottom.parents()) {
            if (level.parents().isEmpty()) {
                attributes.add(name(level, grain));
            } else {
                climb(name(bottom, grain), level, grain, seen, lines);
            }
        }
        if (!attributes.isEmpty() || lines.isEmpty()) {
            lines.add(name(bottom, grain) + (attributes.isEmpty() ? "" : " → " + String.join(", ", attributes)));
        }
        return lines;
    }

    private static void climb(String path, Level level, List<Level> grain, Set<Level> seen, List<String> lines) {
        String longer = path + " → " + name(level, grain);
        if (!seen.add(level) || level.parents().isEmpty()) {
            lines.add(longer);
        } else {
            level.parents().forEach(parent -> climb(longer, parent, grain, seen, lines));
        }
    }

    private static String measures(String heading, Outline outline, Predicate<NamedMeasure> kind) {
        String names = outline.measures().stream()
                .filter(kind)
                .map(measure -> marked(measure.name(), measure.shown()))
                .collect(joining(", "));
        return names.isEmpty() ? "" : heading + "\n  " + names + "\n";
    }

    private static String name(Level level, List<Level> grain) {
        return marked(level.name(), grain.contains(level));
    }

    private static String marked(String name, boolean shown) {
        return shown ? "[" + Literals.name(name) + "]" : Literals.name(name);
    }
}
