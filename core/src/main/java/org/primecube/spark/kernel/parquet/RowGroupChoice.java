package org.primecube.spark.kernel.parquet;

import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.compat.RowGroupFilter;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.parquet.filter2.predicate.FilterPredicate;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.internal.filter2.columnindex.ColumnIndexFilter;
import org.apache.parquet.internal.filter2.columnindex.RowRanges;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.util.RebaseDateTime;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.UnaryExecNode;
import org.apache.spark.sql.execution.datasources.DataSourceStrategy$;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFilters;
import org.apache.spark.sql.internal.LegacyBehaviorPolicy;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.sources.Filter;
import scala.Option;

/**
 * The row groups and pages of a file that may have rows which pass the filters above a scan. Spark's translation of filters and Parquet's tests of them
 * choose, so they are those that Spark would read.
 *
 * @param settings the arguments of Spark's {@link ParquetFilters} that come from the session
 */
public record RowGroupChoice(List<Filter> filters, List<Serializable> settings) implements Serializable {
    /** Rows of a row group, from {@code first} up to {@code end}. */
    record Range(BlockMetaData rowGroup, long first, long end) {}

    public static RowGroupChoice of(SparkPlan plan, SQLConf conf) {
        List<Filter> filters = new ArrayList<>();
        for (SparkPlan node = plan;
                conf.parquetFilterPushDown() && node instanceof UnaryExecNode unary;
                node = (SparkPlan) unary.child()) {
            if (node instanceof FilterExec filter) {
                translate(filter.condition(), filters);
            }
        }
        return new RowGroupChoice(
                filters,
                List.of(
                        conf.parquetFilterPushDownDate(),
                        conf.parquetFilterPushDownTimestamp(),
                        conf.parquetFilterPushDownDecimal(),
                        conf.parquetFilterPushDownStringPredicate(),
                        conf.parquetFilterPushDownInFilterThreshold(),
                        conf.caseSensitiveAnalysis()));
    }

    private static void translate(Expression condition, List<Filter> into) {
        if (condition instanceof And both) {
            translate(both.left(), into);
            translate(both.right(), into);
        } else {
            Option<Filter> filter = DataSourceStrategy$.MODULE$.translateFilter(condition, false);
            if (filter.isDefined()) {
                into.add(filter.get());
            }
        }
    }

    /**
     * The rows to read, in order.
     *
     * @param schema the columns that are read. Their dates and times must be such as Spark does not rebase.
     */
    List<Range> in(ParquetFileReader file, MessageType schema, ParquetReadOptions options)
            throws ReflectiveOperationException {
        List<BlockMetaData> all = file.getRowGroups();
        Optional<FilterPredicate> predicate = predicate(schema);
        if (predicate.isEmpty() || all.isEmpty()) {
            return all.stream()
                    .map(rowGroup -> new Range(rowGroup, 0, rowGroup.getRowCount()))
                    .toList();
        }
        FilterCompat.Filter filter = FilterCompat.get(predicate.get());
        List<RowGroupFilter.FilterLevel> levels = new ArrayList<>();
        if (options.useStatsFilter()) {
            levels.add(RowGroupFilter.FilterLevel.STATISTICS);
        }
        if (options.useDictionaryFilter()) {
            levels.add(RowGroupFilter.FilterLevel.DICTIONARY);
        }
        if (options.useBloomFilter()) {
            levels.add(RowGroupFilter.FilterLevel.BLOOMFILTER);
        }
        Set<ColumnPath> paths = schema.getPaths().stream().map(ColumnPath::get).collect(Collectors.toSet());
        List<Range> ranges = new ArrayList<>();
        for (BlockMetaData rowGroup : RowGroupFilter.filterRowGroups(levels, filter, all, file)) {
            long count = rowGroup.getRowCount();
            RowRanges rows = options.useColumnIndexFilter() && count > 0
                    ? ColumnIndexFilter.calculateRowRanges(
                            filter, file.getColumnIndexStore(all.indexOf(rowGroup)), paths, count)
                    : null;
            if (rows == null || rows.rowCount() == count) {
                ranges.add(new Range(rowGroup, 0, count));
            } else {
                addRanges(rowGroup, rows.iterator(), ranges);
            }
        }
        return ranges;
    }

    /** Older releases of Parquet give the rows only one by one. */
    private static void addRanges(BlockMetaData rowGroup, PrimitiveIterator.OfLong rows, List<Range> into) {
        long first = 0;
        long end = 0;
        while (rows.hasNext()) {
            long row = rows.nextLong();
            if (row != end) {
                into.add(new Range(rowGroup, first, end));
                first = row;
            }
            end = row + 1;
        }
        into.add(new Range(rowGroup, first, end));
    }

    private Optional<FilterPredicate> predicate(MessageType schema) throws ReflectiveOperationException {
        List<FilterPredicate> predicates = new ArrayList<>();
        for (Filter filter : filters) {
            Option<FilterPredicate> predicate =
                    translator(FilterLiterals.testable(filter, schema)).createFilter(filter);
            if (predicate.isDefined()) {
                predicates.add(predicate.get());
            }
        }
        return predicates.stream().reduce(FilterApi::and);
    }

    private ParquetFilters translator(MessageType schema) throws ReflectiveOperationException {
        // Spark 4.3 has a further, optional argument.
        Constructor<?> constructor = ParquetFilters.class.getConstructors()[0];
        List<Object> arguments = new ArrayList<>(List.of(schema));
        arguments.addAll(settings);
        arguments.add(new RebaseDateTime.RebaseSpec(LegacyBehaviorPolicy.CORRECTED(), Option.empty()));
        while (arguments.size() < constructor.getParameterCount()) {
            arguments.add(Option.empty());
        }
        return (ParquetFilters) constructor.newInstance(arguments.toArray());
    }
}
