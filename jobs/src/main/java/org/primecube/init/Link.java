package org.primecube.init;

/**
 * A column of one table that points at the key of another.
 *
 * @param likeness how well the names agree; 0 where only the values do
 * @param found the share of the column's rows whose value the key has, nulls aside
 * @param used the share of the key's values that the column has, of those that it has room for
 */
record Link(Table from, Field column, Table to, Field key, int likeness, double found, double used) {
    boolean isNamed() {
        return likeness > 0;
    }
}
