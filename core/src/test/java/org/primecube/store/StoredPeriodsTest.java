package org.primecube.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.conformance.Case;
import org.primecube.conformance.Setup;
import org.primecube.engine.Engine;

class StoredPeriodsTest {
    @Test
    void monthsOfAnAggregateGoByTheDatesOfTheirTable(@TempDir Path folder) throws IOException {
        FileUtils.copyDirectory(Case.FOLDER.resolve("data/periods").toFile(), folder.toFile());
        Path model = folder.resolve("model.yaml");
        Files.writeString(
                model,
                Files.readString(model).replace("  Daily:\n", "  Daily:\n    aggregates: {monthly: [Date.Serial]}\n")
                        + "store: store\n");
        try (Engine engine = Setup.KERNEL.engine(Setup.model(model), Map.of(), warning -> {})) {
            engine.build();
        }
        Case months = Case.read("periods").stream()
                .filter(each -> each.title().contains("months with serial numbers"))
                .findFirst()
                .orElseThrow();
        new Case(months.title(), model, months.script(), months.expected()).check(Setup.KERNEL);
        assertThat(Setup.KERNEL.result(model, months.script()).explain()).contains("read aggregate monthly");
    }
}
