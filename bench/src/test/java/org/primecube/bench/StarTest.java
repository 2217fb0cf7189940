package org.primecube.bench;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class StarTest {
    @Test
    void everyLineItemFindsItsDimensionsAndAgreesWithItsOrder() {
        SparkSession spark = Bench.startSpark();
        new Star(0.01).tables(spark).forEach((name, rows) -> rows.createOrReplaceTempView(name));
        String summary = spark.sql("""
                        select count(*), string(min(l_orderdate)), max(l_discount), max(c_region) from lineitem
                        join orders on l_orderkey = o_orderkey and l_custkey = o_custkey and l_orderdate = o_orderdate
                        join customer on l_custkey = c_custkey
                        join supplier on l_suppkey = s_suppkey and l_suppname = s_name
                        join part on l_partkey = p_partkey
                        """).first().mkString("|");
        assertThat(summary).isEqualTo("60175|1992-01-01|0.10|MIDDLE EAST");
    }
}
