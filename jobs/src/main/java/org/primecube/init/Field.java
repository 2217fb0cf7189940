package org.primecube.init;

import static org.apache.spark.sql.functions.col;

import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/**
 * A column of one of the tables.
 *
 * @param alias its name in Datasets, which is plain and which no other table's column has
 * @param phrase what it means where it is used
 */
record Field(String name, String alias, Kind kind, Phrase phrase) {
    enum Kind {
        TEXT,
        WHOLE,
        FRACTION,
        DATE,
        TIMESTAMP,
        BOOLEAN,
        OTHER;

        static Kind of(DataType type) {
            if (type instanceof NumericType) {
                boolean fraction = type instanceof DoubleType
                        || type instanceof FloatType
                        || (type instanceof DecimalType decimal && decimal.scale() > 0);
                return fraction ? FRACTION : WHOLE;
            }
            if (type instanceof TimestampType || type instanceof TimestampNTZType) {
                return TIMESTAMP;
            }
            if (type instanceof DateType) {
                return DATE;
            }
            return type instanceof StringType ? TEXT : type instanceof BooleanType ? BOOLEAN : OTHER;
        }
    }

    Column column() {
        return col(alias);
    }

    /** Keys meet as text, where an integer matches a long and its own digits, as it does in a model. */
    Column text() {
        return column().cast("string");
    }

    Field meaning(Phrase other) {
        return new Field(name, alias, kind, other);
    }

    Optional<Rung> rung() {
        return Rung.of(phrase);
    }

    boolean canBeLevel() {
        return kind != Kind.FRACTION && kind != Kind.OTHER;
    }

    boolean canBeKey() {
        return kind == Kind.TEXT || kind == Kind.DATE || (kind == Kind.WHOLE && !phrase.isQuantity());
    }

    boolean isTime() {
        return kind == Kind.DATE || kind == Kind.TIMESTAMP;
    }

    /** Whether its values name things, and do not measure them. */
    boolean isLabel() {
        return kind == Kind.TEXT
                || (kind == Kind.WHOLE
                        && !phrase.isQuantity()
                        && (phrase.isKey() || phrase.isCategory() || rung().isPresent()));
    }
}
