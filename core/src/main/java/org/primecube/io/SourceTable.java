package org.primecube.io;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * An opened source.
 *
 * @param estimatedRows about how many rows it has, within a factor of two or so. It may read the source, so ask only where it matters.
 */
public record SourceTable(Dataset<Row> rows, java.util.function.LongSupplier estimatedRows) {}
