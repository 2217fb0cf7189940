package org.primecube.model;

import java.util.List;
import org.primecube.script.Name;

/** An entry of a cube's {@code aggregates}: its facts, grouped by these levels. */
public record StoredAggregate(CubeSchema cube, Name name, List<Level> levels) {}
