package org.primecube.reference.data;

import java.util.Locale;
import org.primecube.DefinitionException;
import org.primecube.algebra.ir.Value;
import org.primecube.model.CubeSchema;
import org.primecube.model.Source;

/** How much one result may ask of the interpreter. The term count is that of the prime sums which it forms, over the whole result. */
public final class Limits {
    public static final int CELLS = 10_000;
    static final int ROWS = 100_000;
    static final int TERMS = 1_000_000;

    private long terms;

    static Table read(Tables tables, Source source) {
        Table table = tables.read(source, ROWS + 1);
        checkRows(source, table.rows().size());
        return table;
    }

    static void checkRows(Source source, int rows) {
        if (rows > ROWS) {
            throw refusal("'" + source.name() + "' has more than " + count(ROWS) + " rows");
        }
    }

    static void checkCells(CubeSchema cube, int cells) {
        if (cells > CELLS) {
            throw refusal(cube + " has " + count(cells) + " cells before any dice, and the limit is " + count(CELLS));
        }
    }

    public static void checkFill(long size, String unit) {
        if (size > ROWS) {
            throw refusal("a fill covers " + count(size) + " " + unit + ", and the limit is " + count(ROWS));
        }
    }

    /** Counts terms against the limit. It is called before they are formed, since a product of two sums may not fit in memory. */
    public void spend(long more, Value value) {
        terms += more;
        if (terms > TERMS) {
            throw refusal("at '" + value.name() + "' the prime sums come to more than " + count(TERMS) + " terms");
        }
    }

    private static DefinitionException refusal(String excess) {
        return new DefinitionException(excess
                + ". The reference engine and trace hold every value of every cell in memory, so they are for small cubes."
                + " Use run or explain with --engine spark, or give the model a smaller source.");
    }

    private static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }
}
