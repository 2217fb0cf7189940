package org.primecube.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.primecube.script.Name;
import org.primecube.script.Position;

/**
 * Where a table is.
 *
 * @param name what a caller's Dataset replaces it by: the cube's or dimension's name, or for a join the path as written
 * @param path an absolute Hadoop path or glob, with its parameters filled in; null where the caller must give a Dataset
 * @param types the declared types of a text file's columns
 */
public record Source(
        String name,
        @Nullable String path,
        @Nullable Name format,
        Map<String, String> options,
        Map<Name, Name> types,
        Position position) {}
