package org.primecube.model;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A model file, checked as far as it can be without opening a source. */
public record Model(List<CubeSchema> cubes) {
    /** Every source that a cube reads. */
    public List<Source> sources() {
        Set<Source> sources = new LinkedHashSet<>();
        for (CubeSchema cube : cubes) {
            sources.add(cube.source());
            for (Dimension dimension : cube.dimensions()) {
                if (dimension.origin() instanceof Origin.Table table) {
                    sources.add(table.source());
                    table.joins().forEach(join -> sources.add(join.source()));
                }
            }
        }
        return List.copyOf(sources);
    }
}
