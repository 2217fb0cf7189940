package org.primecube.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.primecube.script.Name;

/** An {@code order} such as {@code month_number(month_name)}, for English names that have no column of numbers beside them. */
public enum PeriodOrder {
    MONTH_NUMBER("january february march april may june july august september october november december"),
    WEEKDAY_NUMBER("monday tuesday wednesday thursday friday saturday sunday");

    private static final int SHORTEST = 3;

    private final String names;

    PeriodOrder(String names) {
        this.names = names;
    }

    /** The order that this text calls for, unless it is a plain column. */
    public static Optional<PeriodOrder> calledBy(String order) {
        return Arrays.stream(values())
                .filter(period -> Name.fold(order).startsWith(Name.fold(period.name()) + "(") && order.endsWith(")"))
                .findFirst();
    }

    /** The column that an {@code order} reads. */
    public static String column(String order) {
        return calledBy(order)
                .map(period -> order.substring(period.name().length() + 1, order.length() - 1)
                        .strip())
                .orElse(order);
    }

    /** This order on a column, as a model writes it. */
    public String call(String column) {
        return Name.fold(name()) + "(" + column + ")";
    }

    /** The number of each name in lower case, whole or cut to three letters or more: {@code sep}, {@code sept}, {@code september}. */
    public Map<String, Integer> numbers() {
        Map<String, Integer> numbers = new HashMap<>();
        List<String> whole = List.of(names.split(" ", -1));
        for (String name : whole) {
            for (int length = SHORTEST; length <= name.length(); length++) {
                numbers.put(name.substring(0, length), whole.indexOf(name) + 1);
            }
        }
        return numbers;
    }
}
