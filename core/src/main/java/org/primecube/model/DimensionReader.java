package org.primecube.model;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.primecube.script.Name;
import org.primecube.script.Nearest;

/** Reads one entry of the model's {@code dimensions}. */
final class DimensionReader {
    private static final Origin.Calendar DEFAULT_CALENDAR = new Origin.Calendar(ZoneOffset.UTC, 0);
    private static final List<String> KEYS_OF_LEVELS =
            List.of("source", "joins", "order", "levels", "hierarchies", "trusted");

    private DimensionReader() {}

    static Declared.Dimension read(YamlValue.Entry entry) {
        Name name = entry.key();
        if (!entry.value().isMapping()) {
            Name kind = entry.value().name("'calendar' or a mapping with 'levels'");
            if (!kind.is("calendar")) {
                throw entry.value()
                        .error("expected 'calendar' or a mapping with 'levels', but found '" + kind.text() + "'.");
            }
            return Declared.Dimension.calendar(name, DEFAULT_CALENDAR);
        }
        YamlValue.Fields fields =
                entry.value().fields("source", "joins", "order", "levels", "hierarchies", "trusted", "calendar");
        Optional<YamlValue> calendar = fields.optional("calendar");
        if (calendar.isPresent()) {
            KEYS_OF_LEVELS.forEach(
                    key -> fields.refuse(key, "does not go with 'calendar', which has its own levels and no table."));
            return Declared.Dimension.calendar(name, calendar(calendar.get()));
        }
        return new Declared.Dimension(
                name,
                origin(name, fields),
                fields.name("order", "a column"),
                fields.entries("levels", "level").stream()
                        .map(DimensionReader::level)
                        .toList(),
                fields.optional("hierarchies").map(DimensionReader::hierarchies).orElse(null));
    }

    private static Origin origin(Name name, YamlValue.Fields fields) {
        Optional<YamlValue> source = fields.optional("source");
        if (source.isEmpty()) {
            fields.refuse("joins", "needs a 'source' to join to.");
            return new Origin.FactColumns(
                    fields.optional("trusted").map(DimensionReader::truth).orElse(false));
        }
        fields.refuse("trusted", "is for a dimension with no 'source'. A table is always checked.");
        return new Origin.Table(
                SourceReader.read(name.text(), source.get()),
                fields.optional("joins").map(joins -> joins.list("a list of joins")).orElse(List.of()).stream()
                        .map(DimensionReader::join)
                        .toList());
    }

    private static boolean truth(YamlValue value) {
        Name truth = value.name("true or false");
        if (!truth.is("true") && !truth.is("false")) {
            throw value.error("expected true or false, but found '" + truth.text() + "'.");
        }
        return truth.is("true");
    }

    private static Origin.Join join(YamlValue value) {
        YamlValue.Fields fields = value.fields("source", "column", "key");
        Name column = fields.required("column").name("a column");
        Name key = fields.name("key", "a column");
        return new Origin.Join(SourceReader.namedByPath(fields.required("source")), column, key == null ? column : key);
    }

    private static Declared.Level level(YamlValue.Entry entry) {
        if (!entry.value().isMapping()) {
            return new Declared.Level(entry.key(), entry.value().name("a column"), null, null);
        }
        YamlValue.Fields fields = entry.value().fields("column", "within", "order");
        return new Declared.Level(
                entry.key(),
                fields.required("column").name("a column"),
                fields.name("within", "a level"),
                fields.name("order", "a column"));
    }

    private static List<List<Name>> hierarchies(YamlValue value) {
        return value.list("a list of hierarchies").stream()
                .map(hierarchy -> hierarchy.list("a hierarchy, which is a list such as [City, Country]").stream()
                        .map(level -> level.name("a level"))
                        .toList())
                .toList();
    }

    private static Origin.Calendar calendar(YamlValue value) {
        YamlValue.Fields settings = value.fields("timezone", "fiscal_year_starts");
        return new Origin.Calendar(
                settings.optional("timezone").map(DimensionReader::zone).orElse(DEFAULT_CALENDAR.zone()),
                settings.optional("fiscal_year_starts")
                        .map(DimensionReader::month)
                        .orElse(DEFAULT_CALENDAR.fiscalYearStarts()));
    }

    private static ZoneId zone(YamlValue value) {
        Name zone = value.name("a timezone");
        try {
            return ZoneId.of(zone.text());
        } catch (DateTimeException e) {
            String nearest = Nearest.didYouMean(zone.text(), new TreeSet<>(ZoneId.getAvailableZoneIds()));
            throw value.error("unknown timezone '" + zone.text() + "'."
                    + (nearest.isEmpty() ? " Write one like Europe/Amsterdam, UTC or +02:00." : nearest));
        }
    }

    private static int month(YamlValue value) {
        String month = value.name("a month from 1 to 12").text();
        if (!month.matches("0?[1-9]|1[0-2]")) {
            throw value.error("fiscal_year_starts is a month from 1 to 12, not '" + month + "'.");
        }
        return Integer.parseInt(month);
    }
}
