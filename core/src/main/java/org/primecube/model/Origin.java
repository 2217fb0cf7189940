package org.primecube.model;

import java.time.ZoneId;
import java.util.List;
import org.primecube.script.Name;

/** Where a dimension's members come from. The roles of one dimension share one instance. */
public sealed interface Origin {
    /** A dimension table, and the snowflake's further tables in the order in which they are joined. */
    record Table(Source source, List<Join> joins) implements Origin {}

    /** {@code column}, of the tables so far, points at {@code key} of {@code source}. */
    record Join(Source source, Name column, Name key) {}

    /** Columns of the fact table. */
    record FactColumns(boolean trusted) implements Origin {}

    /**
     * A calendar. Its levels are named as the {@link CalendarUnit}s are.
     *
     * @param fiscalYearStarts a month from 1 to 12, or 0 for a calendar with no fiscal levels
     */
    record Calendar(ZoneId zone, int fiscalYearStarts) implements Origin {}
}
