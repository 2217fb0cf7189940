package org.primecube.properties;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A model of a small, sparse cube, with its data.
 *
 * @param others the model's further cubes, each over some of this one's dimensions
 */
record DrawnCube(
        List<DrawnDimension> dimensions, List<DrawnMeasure> measures, DrawnTable facts, List<DrawnCube> others) {
    static final String NAME = "Facts";

    static DrawnCube draw(Draws draws) {
        List<DrawnDimension> drawn = new ArrayList<>();
        for (String name : List.of("A", "B", "C").subList(0, draws.between(2, 3))) {
            drawn.add(
                    name.equals("B") && draws.percent(50)
                            ? Calendars.draw(draws)
                            : Lattices.draw(
                                    draws,
                                    name,
                                    draws.percent(70)
                                            ? DrawnDimension.Origin.TABLE
                                            : DrawnDimension.Origin.FACT_COLUMNS));
        }
        List<DrawnDimension> dimensions = draws.shuffled(drawn);
        return new DrawnCube(dimensions, measures(draws, dimensions), facts(draws, NAME, dimensions), List.of());
    }

    /** The same with what has no SQL: closing and opening, and a second cube to drill across to. */
    static DrawnCube drawForAnalysis(Draws draws) {
        DrawnCube cube = draw(draws);
        List<DrawnDimension> shared = draws.some(cube.dimensions, 1, 3);
        DrawnCube other = new DrawnCube(shared, measures(draws, shared), facts(draws, "Plan", shared), List.of());
        return new DrawnCube(
                cube.dimensions, cube.withBoundaries(draws).measures, cube.facts, List.of(other.withBoundaries(draws)));
    }

    private DrawnCube withBoundaries(Draws draws) {
        List<DrawnMeasure> more = new ArrayList<>(measures);
        for (String function : draws.some(List.of("closing", "opening"), 0, 2)) {
            more.add(draws.oneOf(measures).atBoundary(function, draws.some(dimensions, 1, 3)));
        }
        return new DrawnCube(dimensions, more, facts, others);
    }

    private static List<DrawnMeasure> measures(Draws draws, List<DrawnDimension> dimensions) {
        List<DrawnMeasure> measures = new ArrayList<>(DrawnMeasure.DISTRIBUTIVE.subList(0, 1));
        measures.addAll(draws.some(Lists.without(DrawnMeasure.DISTRIBUTIVE, measures), 1, 2));
        measures.addAll(draws.some(DrawnMeasure.OTHERS, 0, 2));
        if (draws.percent(20)) {
            DrawnDimension tested = draws.oneOf(dimensions);
            measures.add(DrawnMeasure.conditional(LevelTests.draw(draws, tested, draws.oneOf(tested.levels()))));
        }
        return measures;
    }

    private static DrawnTable facts(Draws draws, String name, List<DrawnDimension> dimensions) {
        Map<String, String> types = new LinkedHashMap<>();
        dimensions.forEach(dimension -> dimension
                .factColumns()
                .forEach(column -> types.put(column, dimension.table().types().get(column))));
        List<String> keys = List.copyOf(types.keySet());
        types.put("quantity", "int");
        types.put("price", "decimal(6,2)");
        types.put("customer", "string");
        types.put("weight", "double");
        int orphanChance = draws.oneOf(List.of(0, 10, 20));
        int nullChance = draws.oneOf(List.of(0, 15, 15, 50));
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int number = 0, count = name.equals(NAME) ? draws.between(12, 40) : draws.between(3, 20);
                number < count;
                number++) {
            Map<String, Object> row = new HashMap<>();
            for (DrawnDimension dimension : dimensions) {
                List<Map<String, Object>> members = dimension.table().rows();
                // A member of a dimension without a table exists only through its facts.
                row.putAll(
                        dimension.origin() == DrawnDimension.Origin.FACT_COLUMNS
                                        && name.equals(NAME)
                                        && number < members.size()
                                ? members.get(number)
                                : draws.oneOf(draws.percent(orphanChance) ? dimension.orphans() : members));
            }
            row.keySet().retainAll(keys);
            do {
                rows.add(measured(draws, row, nullChance));
            } while (draws.percent(25));
        }
        return new DrawnTable(name, types, draws.shuffled(rows));
    }

    private static Map<String, Object> measured(Draws draws, Map<String, Object> cell, int nullChance) {
        Map<String, Object> fact = new HashMap<>(cell);
        fact.put("quantity", draws.between(-2, 6));
        fact.put("price", new BigDecimal(draws.oneOf("-1.50", "0.00", "0.10", "0.30", "1.00", "2.00", "2.50", "9.99")));
        fact.put("customer", draws.oneOf("ann", "Ann", "bob", "cy"));
        fact.put("weight", draws.between(-4, 20) / 4.0);
        for (String column : List.of("quantity", "price", "customer", "weight")) {
            if (draws.percent(nullChance)) {
                fact.remove(column);
            }
        }
        return fact;
    }

    DrawnCube withOnly(List<DrawnMeasure> allowed) {
        return new DrawnCube(dimensions, Lists.where(measures, allowed::contains), facts, others);
    }

    String name() {
        return facts.name();
    }

    /** All the cubes of the model. */
    List<DrawnCube> cubes() {
        return Lists.both(List.of(this), others);
    }

    /** The tables that the model reads. */
    List<DrawnTable> sources() {
        return Stream.concat(
                        dimensions.stream()
                                .filter(dimension -> dimension.origin() == DrawnDimension.Origin.TABLE)
                                .map(DrawnDimension::table),
                        cubes().stream().map(DrawnCube::facts))
                .toList();
    }

    String model() {
        List<String> lines = new ArrayList<>(List.of("dimensions:"));
        for (DrawnDimension dimension : dimensions) {
            lines.add("  " + dimension.name() + ":");
            if (dimension.origin() == DrawnDimension.Origin.TABLE) {
                lines.add("    source: " + dimension.table().source());
            }
            dimension.declaration().forEach(line -> lines.add("    " + line));
        }
        lines.add("cubes:");
        cubes().forEach(cube -> lines.addAll(cube.declaration()));
        return String.join("\n", lines) + "\n";
    }

    private List<String> declaration() {
        List<String> lines =
                new ArrayList<>(List.of("  " + name() + ":", "    source: " + facts.source(), "    dimensions:"));
        dimensions.forEach(dimension -> lines.add("      " + dimension.name() + ": " + dimension.keys()));
        lines.add("    measures:");
        measures.forEach(measure -> lines.add(
                "      " + measure.name() + ": \"" + measure.definition().text() + "\""));
        return lines;
    }
}
