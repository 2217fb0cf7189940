package org.primecube.io.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;

/**
 * Names a column's partitions as Hive does, {@code City=St. Louis}, with slashes and the like escaped. It refuses a member that would
 * share a folder with another, or be read back as another.
 */
record PartitionNames(String column, String scheme) implements Serializable {
    private static final String NULL = ExternalCatalogUtils.DEFAULT_PARTITION_NAME();
    private static final int LONGEST_NAME = 255;

    /** The text that stands for each value. Were it nullable, Spark's writer would sort the rows again, and lose their order. */
    Column textOf(Column values) {
        UDF1<@Nullable String, String> checked = this::checked;
        return functions.udf(checked, DataTypes.StringType).asNonNullable().apply(values.cast(DataTypes.StringType));
    }

    static String folder(String column, String text) {
        return ExternalCatalogUtils.getPartitionPathString(column, text);
    }

    /** What the names of all the column's folders start with. */
    static String prefix(String column) {
        return ExternalCatalogUtils.escapePathName(column) + "=";
    }

    private String checked(@Nullable String member) {
        if (member == null) {
            return NULL;
        }
        if (member.isEmpty() || member.equals(NULL)) {
            throw refusal(member, "its folder would be that of the null member. Dice it away");
        }
        if (member.indexOf(0) >= 0) {
            throw refusal(member, "a folder's name cannot hold the character 0. Dice it away");
        }
        // Escaped, or as UTF-8, a character takes at most three bytes.
        if (3 * (column.length() + 1 + member.length()) > LONGEST_NAME
                && folder(column, member).getBytes(UTF_8).length > LONGEST_NAME) {
            throw refusal(member, "a folder's name has at most " + LONGEST_NAME + " bytes. Dice it away");
        }
        if (scheme.equals("file") && !isSpelledByLocale(member)) {
            throw refusal(member, "the locale cannot spell it in a folder's name. Run with LC_ALL=C.UTF-8");
        }
        return member;
    }

    /** Java would write a question mark for each letter that the locale lacks. */
    private boolean isSpelledByLocale(String member) {
        try {
            return member.chars().allMatch(c -> c < 128)
                    || Path.of(folder(column, member)).getNameCount() == 1;
        } catch (InvalidPathException e) {
            return false;
        }
    }

    private DataException refusal(String member, String reason) {
        return new DataException("cannot partition by " + column + ": it has the member '" + member + "', and " + reason
                + ", or partition by another level.");
    }
}
