package org.primecube.spark.dimension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.primecube.DataException;
import org.primecube.TestSpark;
import org.primecube.engine.Engine;
import org.primecube.engine.Options;
import org.primecube.model.Model;
import org.primecube.model.ModelReader;
import org.primecube.script.Parser;

/** A dimension that is too large to hold, with two small tables behind it, against Spark SQL's joins. */
class SnowflakeTest {
    private static final Model MODEL = ModelReader.read("model.yaml", """
            dimensions:
              Order:
                source: orders
                joins: [{source: buyers, column: buyer, key: buyer_id}, {source: lands, column: land, key: land_id}]
                levels: {Id: id, Kind: kind, Limit: credit, Country: country}
                hierarchies: [[Id, Country]]
            cubes:
              Sales: {source: facts, dimensions: {Order: ordered}, measures: {total: sum(amount)}}
            """, path -> path, Map.of());

    private static final String LANDS = "SELECT tinyint(id) land_id, nullif('é' || id, 'é2') country FROM range(7)";

    private final SparkSession spark = TestSpark.session().newSession();

    /** Some pointers are null, some point nowhere, and some keys are null. */
    private List<Row> run(String lands) {
        spark.conf().set("spark.primecube.heldRows", 1000);
        Map<String, Dataset<Row>> tables = Map.of(
                "Sales", spark.sql("SELECT pmod(hash(id), 9100) ordered, id amount FROM range(20000)"),
                "Order", spark.sql("SELECT id, id % 2 kind, nullif(int(id % 310), 5) * 70001 buyer FROM range(9000)"),
                "buyers", spark.sql("""
                        SELECT if(id < 298, id * 70001, null) buyer_id, nullif(id % 9, 3) land,
                               cast(nullif(id % 4, 1) / 4 AS decimal(30, 2)) credit
                        FROM range(300)"""),
                "lands", spark.sql(lands));
        tables.forEach((name, rows) -> rows.createOrReplaceTempView("t_" + name));
        Options options = new Options(Map.of(), Options.UnknownMembers.ERROR, text -> {}, Options.Evaluator.SPARK);
        try (Engine engine = new Engine(spark, MODEL, tables, options)) {
            return engine.prepare(Parser.script("script", "Sales | by Order.Kind, Order.Limit, Order.Country"))
                    .get(0)
                    .first(1000);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                LANDS,
                LANDS + " UNION ALL SELECT 1, 'é1'",
                LANDS + " WHERE id < 0",
                "SELECT string(id) land_id, 'é' || id country FROM range(7)"
            })
    void givesSqlsAnswer(String lands) {
        List<Row> rows = run(lands);
        List<Row> expected = spark.sql("""
                SELECT kind, credit, country, sum(amount)
                FROM t_Sales LEFT JOIN t_Order ON ordered = id LEFT JOIN t_buyers ON buyer = buyer_id
                     LEFT JOIN (SELECT DISTINCT * FROM t_lands) ON land = land_id
                GROUP BY ALL""").collectAsList();
        assertThat(rows.stream().map(Row::toString))
                .containsExactlyInAnyOrderElementsOf(
                        expected.stream().map(Row::toString).toList());
    }

    @Test
    void refusesAKeyWithTwoRows() {
        assertThatThrownBy(() -> run(LANDS + " UNION ALL SELECT 1, 'other'"))
                .isInstanceOf(DataException.class)
                .hasMessageContainingAll("é1", "other");
    }
}
