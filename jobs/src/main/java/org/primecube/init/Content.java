package org.primecube.init;

import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.init.Field.Kind;
import org.primecube.io.source.OrderColumns;
import org.primecube.model.PeriodOrder;

/** What all the values of a column look like. Of several that hold, the first counts. */
enum Content {
    /** 20140105, as a number or as text, or the text 2014-01-05. */
    DATES,
    MONTH_NAMES,
    WEEKDAY_NAMES,
    /** Q1, H2 or Qtr 3, which come round every year. */
    QUARTER_NAMES,
    YEARS,
    /** 201401 */
    YEAR_MONTHS,
    /** Whole numbers up to 53, as those of months, weeks and weekdays are. */
    SMALL_NUMBERS,
    /** Whole numbers of one length and nine digits or more: phone numbers, bar codes, seconds since 1970. */
    LONG_CODES,
    /** Whole numbers that run from 0 or 1 up to the number of rows. */
    ROW_NUMBERS,
    /** The numbers in the names of a partitioned table's folders. */
    PARTITIONS,
    OTHER;

    private static final String YEAR = "(19|20)\\d\\d";
    private static final String MONTH = "(0[1-9]|1[0-2])";
    private static final String LEAP_YEAR = "((19|20)(0[48]|[2468][048]|[13579][26])|2000)";
    private static final int LEAST_CODE_DIGITS = 9;
    private static final int LEAST_NUMBERED_ROWS = 60;

    /** The content of each field, from one pass over the table. */
    static List<Content> of(Dataset<Row> table, List<Field> fields) {
        List<Column> totals = new ArrayList<>();
        for (Field field : fields) {
            totals.add(count(field.column()));
            for (Content content : values()) {
                content.test(field).ifPresent(test -> totals.add(count(when(not(test), 1))));
            }
            if (field.kind() == Kind.WHOLE) {
                totals.addAll(List.of(
                        min(field.column()).cast("double"), max(field.column()).cast("double")));
            }
        }
        Row row = table.agg(count(lit(1)), totals.toArray(Column[]::new)).first();
        List<Content> contents = new ArrayList<>();
        int next = 1;
        for (Field field : fields) {
            long values = row.getLong(next++);
            List<Content> holding = new ArrayList<>();
            for (Content content : values()) {
                if (content.test(field).isPresent() && row.getLong(next++) == 0) {
                    holding.add(content);
                }
            }
            if (field.kind() == Kind.WHOLE) {
                holding.add(values == 0 ? OTHER : ofRange(row.getDouble(next), row.getDouble(next + 1), values));
                next += 2;
            }
            contents.add(values == 0 || holding.isEmpty() ? OTHER : holding.get(0));
        }
        return contents;
    }

    private static Content ofRange(double least, double greatest, long values) {
        double digits = Math.floor(Math.log10(least)) + 1;
        if (digits >= LEAST_CODE_DIGITS && greatest < Math.pow(10, digits)) {
            return LONG_CODES;
        }
        boolean numbered = (least == 0 || least == 1) && greatest - least + 1 == values;
        return numbered && values >= LEAST_NUMBERED_ROWS ? ROW_NUMBERS : OTHER;
    }

    /** What each value must pass. None where the field's type rules the content out, or where single values cannot tell. */
    private Optional<Column> test(Field field) {
        boolean text = field.kind() == Kind.TEXT;
        boolean whole = field.kind() == Kind.WHOLE;
        Column value = field.column();
        return switch (this) {
            case DATES -> where(text || whole, matches(field, text ? date("") + "|" + date("-") : date("")));
            case MONTH_NAMES -> where(text, names(PeriodOrder.MONTH_NUMBER, value));
            case WEEKDAY_NAMES -> where(text, names(PeriodOrder.WEEKDAY_NUMBER, value));
            case QUARTER_NAMES -> where(text, matches(field, "(?i)(q|qtr|quarter|h|s) ?[1-4]"));
            // pandas makes 2014.0 of a year where some row has none.
            case YEARS -> where(whole || field.kind() == Kind.FRACTION, matches(field, YEAR + "(\\.0+)?"));
            case YEAR_MONTHS -> where(whole, matches(field, YEAR + MONTH));
            case SMALL_NUMBERS -> where(whole || text, text ? matches(field, "[0-5]?\\d") : value.between(0, 53));
            case LONG_CODES, ROW_NUMBERS, PARTITIONS, OTHER -> Optional.empty();
        };
    }

    private static Optional<Column> where(boolean possible, Column test) {
        return possible ? Optional.of(test) : Optional.empty();
    }

    private static Column matches(Field field, String pattern) {
        return field.text().rlike("\\A(?:" + pattern + ")\\z");
    }

    private static Column names(PeriodOrder period, Column value) {
        return value.isNull().or(OrderColumns.number(period, value).isNotNull());
    }

    /** Only days that the calendar has. */
    private static String date(String mark) {
        return YEAR + mark + "(" + MONTH + mark + "(0[1-9]|1\\d|2[0-8])|(0[13-9]|1[0-2])" + mark + "(29|30)"
                + "|(0[13578]|1[02])" + mark + "31)|" + LEAP_YEAR + mark + "02" + mark + "29";
    }
}
