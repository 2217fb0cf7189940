package org.primecube.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubmittedFilesTest {
    private static final String FILES = "file:///my%20jobs/model.yaml,hdfs://node:8020/cubes/night%20run.cube,"
            + "hdfs:///cubes/v2.cube#day.cube,local:/opt/shop.yaml";

    @ParameterizedTest
    @CsvSource({
        "model.yaml, /my jobs/model.yaml",
        "night run.cube, hdfs://node:8020/cubes/night run.cube",
        "day.cube, hdfs:///cubes/v2.cube",
        "shop.yaml, /opt/shop.yaml",
        "v2.cube, v2.cube",
        "other/model.yaml, other/model.yaml"
    })
    void aBareNameFindsTheSubmittedFile(String name, String location) {
        assertThat(SubmittedFiles.locate(name, FILES)).isEqualTo(location);
    }
}
