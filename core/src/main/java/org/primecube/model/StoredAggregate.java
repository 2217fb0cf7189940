package org.primecube.model;

import org.primecube.script.Name;

import java.util.List;

/** An entry of a cube's {@code aggregates}: its facts, grouped by these levels. */
public record StoredAggregate(CubeSchema cube, Name name, List<Level> levels) {}
