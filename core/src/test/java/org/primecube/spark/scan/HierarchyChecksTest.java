package org.primecube.spark.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.primecube.Cubes;
import org.primecube.DataException;
import org.primecube.RecordsRead;
import org.primecube.TestSpark;
import org.primecube.conformance.Setup;
import org.primecube.engine.Engine;
import org.primecube.script.Parser;

/** A hierarchy of fact columns is checked on the groups of the scan. Paris has a second country, in 2023 alone. */
class HierarchyChecksTest {
    private static final int FACTS = 40_000;

    @TempDir
    static Path folder;

    @BeforeAll
    static void writeLog() throws IOException {
        TestSpark.session()
                .range(0, FACTS, 1, 2)
                .selectExpr(
                        "if(id % 100 < 2, null, if(id % 100 = 2, 'Paris', concat('c', id % 100))) AS city",
                        "if(id = 39902, 'US', concat('n', id % 10)) AS country",
                        "concat('r', id % 2) AS region",
                        "if(id % 200 < 2, null, concat('p', if(id = 39907, 4, id))) AS page",
                        "concat('s', id % 10) AS section",
                        "concat('s', id % 7) AS street",
                        "2022 + id div 20000 AS year")
                .write()
                .parquet(folder.resolve("log").toString());
        Files.writeString(folder.resolve("model.yaml"), """
                dimensions:
                  Geo: {levels: {Street: {column: street, within: City}, City: city, Country: country, Region: region}}
                  Page: {levels: {Page: page, Section: section}}
                cubes:
                  Log: {source: log, dimensions: {Geo: [city, street], Page: page, Year: year}, measures: {n: count(*)}}
                """);
    }

    private static int rows(Setup setup, String steps, List<String> warnings) {
        try (Engine engine = setup.engine(Setup.model(folder.resolve("model.yaml")), Map.of(), warnings::add)) {
            return engine.prepare(Parser.script("script", "Log | " + steps))
                    .get(0)
                    .first(FACTS)
                    .size();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "PLAIN", "SCATTERED"})
    void aFaultInTheGroupsIsAnError(Setup setup) {
        for (String levels : List.of("Geo.City", "Year, Geo.Street")) {
            assertThatThrownBy(() -> rows(setup, "by " + levels, new ArrayList<>()))
                    .isInstanceOf(DataException.class)
                    .hasMessageContainingAll("'Paris'", "'US'", "'n2'");
        }
    }

    @Test
    void aLargeTableIsCheckedAsItIsMerged() {
        SparkSession spark = TestSpark.session().newSession();
        spark.conf().set("spark.primecube.taskBytes", 1_000_000);
        spark.conf().set("spark.primecube.smallRows", 1000);
        List<String> warnings = new ArrayList<>();
        try (Cubes cubes = Cubes.loader(spark)
                .onWarning(warnings::add)
                .load(folder.resolve("model.yaml").toString())) {
            assertThat(cubes.query("Log | dice Year = 2022 | by Page").count()).isEqualTo(20_000 - 200 + 2);
            assertThat(warnings).singleElement().asString().contains("Page has a null member");
            assertThatThrownBy(() -> cubes.query("Log | by Page").count())
                    .rootCause()
                    .isInstanceOf(DataException.class)
                    .hasMessageContainingAll("'p4'", "'s4'", "'s7'");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"KERNEL", "PLAIN", "SCATTERED"})
    void theFactsAreReadOnceAndOnlyThoseThatPassAreChecked(Setup setup) {
        List<String> warnings = new ArrayList<>();
        long read = RecordsRead.during(() -> assertThat(rows(setup, "dice Year = 2022 | by Geo.City", warnings))
                .isEqualTo(100));
        assertThat(read).isLessThanOrEqualTo(FACTS);
        assertThat(warnings).singleElement().asString().contains("Geo.City has a null member", "Geo.Country");
        assertThat(rows(setup, "by Geo.Country", warnings)).isEqualTo(11);
    }
}
