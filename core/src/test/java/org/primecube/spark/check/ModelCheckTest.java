package org.primecube.spark.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.RecordsRead;
import org.primecube.TestSpark;
import org.primecube.conformance.Setup;
import org.primecube.engine.Inspection;
import org.primecube.engine.Options;

class ModelCheckTest {
    @TempDir
    Path folder;

    @Test
    void findsEveryFaultInOnePassOverTheFacts() throws IOException {
        TestSpark.session().sql("""
                select * from values (1, 1, date '2024-01-01', 'web', 'online'), (8, 1, null, 'web', 'direct'),
                    (9, 1, null, 'app', 'online'), (9, null, null, 'app', 'online') as t(shop, depot, day, channel, kind)""").write().parquet(folder + "/facts");
        Files.writeString(folder.resolve("shop.csv"), """
                id,city,state,country
                1,Paris,,FR
                1,Paris,,FR
                2,Paris,TX,US
                3,Springfield,IL,US
                3,Springfield,MA,US
                4,Gent,,BE
                5,Lima,TX,PE
                ,Rome,,IT
                """);
        Path model = Files.writeString(folder.resolve("model.yaml"), """
                dimensions:
                  Shop: {source: shop.csv, levels: {Shop: id, City: {column: city, within: State}, State: state, Country: country}}
                  Channel: {trusted: true, levels: {Channel: channel, Kind: kind}}
                  Time: calendar
                cubes:
                  Sales:
                    source: facts
                    dimensions: {Shop: shop, Depot: {use: Shop, column: depot}, Time: day, Channel: channel}
                    measures: {n: count(*)}
                  Visits: {source: facts, dimensions: {Shop: kind}, measures: {visits: count(*)}}
                """);
        List<Finding> findings = new ArrayList<>();
        Options options = new Options(Map.of(), Options.UnknownMembers.ERROR, warning -> {}, Options.Evaluator.SPARK);
        assertThat(RecordsRead.during(
                        () -> findings.addAll(Inspection.of(TestSpark.session(), Setup.model(model), options, 5))))
                .isEqualTo(4);
        assertThat(findings)
                .map(finding -> finding.kind() + " " + finding.level() + " " + finding.count() + " "
                        + finding.examples().stream()
                                .map(example -> example.key() + " " + example.detail())
                                .toList())
                .containsExactly(
                        "REPEATED_KEY Shop 1 [[3] Shop.State is 'IL' and 'MA']",
                        "TWO_PARENTS Shop.State 1 [[TX] Shop.Country is 'PE' and 'US']",
                        "TWO_PARENTS Channel 1 [[web] Channel.Kind is 'direct' and 'online']",
                        "ORPHAN_KEYS Shop 3 [[9] 2 facts, [8] 1 fact]",
                        "NULL_KEYS Depot.Shop 1 []",
                        "NULL_KEYS Time.Day 3 []",
                        "NO_KEY_MATCHES Shop 4 [[online] 3 facts, [direct] 1 fact]",
                        "ROWS_WITHOUT_KEY Shop 1 []");
    }
}
