package org.primecube.io.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.primecube.io.TextDecoder;
import org.primecube.io.infer.Example;
import org.primecube.io.scan.Split;
import org.primecube.script.Name;

/**
 * JSON objects: one a line, or spread over lines, or in one array. A number keeps its digits. The keys of an inner
 * object are columns such as {@code address.city}, and an inner array is its text.
 */
final class JsonRecords implements Records {
    private static final int MOST_COLUMNS = 10_000;
    private static final int LARGEST_EXPONENT = 400;
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();

    private final JsonParser parser;
    private final String origin;
    private final TextOptions options;
    private final List<String> columns = new ArrayList<>();
    private final Map<String, Integer> places = new HashMap<>();
    private final BitSet seen = new BitSet();
    private boolean inArray;
    private long line = 1;

    JsonRecords(Split split, TextOptions options, Configuration configuration) throws IOException {
        this.parser = FACTORY.createParser(split.text(configuration, options.encoding()));
        this.origin = split.fileName() + ", line";
        this.options = options;
    }

    @Override
    public List<String> columns() {
        return columns;
    }

    @Override
    public @Nullable List<Object> next() throws IOException {
        try {
            JsonToken token = parser.nextToken();
            while (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
                inArray = !inArray;
                token = parser.nextToken();
            }
            line = parser.currentLocation().getLineNr();
            if (token == null) {
                return null;
            }
            if (token != JsonToken.START_OBJECT) {
                throw error("a row is an object such as {\"city\": \"Paris\"}, and not "
                        + Example.quote(parser.getText()) + ".");
            }
            List<Object> cells = new ArrayList<>(Collections.nCopies(columns.size(), ""));
            seen.clear();
            readObject("", cells);
            return cells;
        } catch (JsonProcessingException e) {
            line = parser.currentLocation().getLineNr();
            throw error("this is not JSON: "
                    + e.getOriginalMessage().lines().findFirst().orElse("") + ".");
        }
    }

    private void readObject(String prefix, List<Object> cells) throws IOException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = prefix.isEmpty() ? parser.currentName() : prefix + parser.currentName();
            JsonToken token = parser.nextToken();
            if (token == JsonToken.START_OBJECT) {
                readObject(name + ".", cells);
                continue;
            }
            int place = place(name);
            if (seen.get(place)) {
                throw error("the key '" + name + "' is there twice.");
            }
            seen.set(place);
            if (place == cells.size()) {
                cells.add("");
            }
            cells.set(place, options.clean(cell(token)));
        }
    }

    private Object cell(JsonToken token) throws IOException {
        if (token == JsonToken.START_ARRAY) {
            StringWriter text = new StringWriter();
            try (JsonGenerator copy = FACTORY.createGenerator(text)) {
                copy.copyCurrentStructure(parser);
            }
            return text.toString();
        }
        if (!token.isNumeric()) {
            return token == JsonToken.VALUE_NULL ? "" : parser.getText();
        }
        try {
            BigDecimal number = new BigDecimal(parser.getText());
            return Math.abs((long) number.scale()) > LARGEST_EXPONENT ? parser.getText() : number;
        } catch (NumberFormatException notFinite) {
            return parser.getText();
        }
    }

    /** Keys that differ only in letter case or in spaces around them are one column. */
    private int place(String key) {
        Integer place = places.get(key);
        if (place == null) {
            String name = TextDecoder.composed(key.strip());
            place = places.computeIfAbsent(Name.fold(name), absent -> columns.size());
            if (place == columns.size()) {
                columns.add(name);
            }
            places.put(key, place);
            if (columns.size() > MOST_COLUMNS) {
                throw error("the rows have more than " + MOST_COLUMNS + " different keys. A key names a column.");
            }
        }
        return place;
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public String origin() {
        return origin;
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
