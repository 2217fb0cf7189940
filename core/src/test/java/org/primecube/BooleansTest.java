package org.primecube;

import static org.assertj.core.api.Assertions.assertThat;
import static org.primecube.Expression.level;
import static org.primecube.Expression.measure;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.primecube.conformance.Answers;
import org.primecube.conformance.Case;

/** Booleans that come from outside a script. */
class BooleansTest {
    @Test
    void parametersAndJavaValuesAreBooleans() {
        try (Cubes cubes = Cubes.loader(TestSpark.session())
                .parameter("wanted", "true")
                .load(Case.FOLDER.resolve("data/truths/model.yaml").toString())) {
            assertThat(Answers.of(cubes.query(
                                    "Orders | dice $wanted and Returned = $wanted and Paid = $wanted and any = $wanted | by all with amount")
                            .collectAsList()))
                    .containsExactly(List.of("1"));
            assertThat(Answers.of(cubes.cube("Orders")
                            .dice(level("Returned")
                                    .and(level("Paid").in(true))
                                    .and(measure("any").is(true)))
                            .keep("amount")
                            .by("Shop")
                            .toDataset()
                            .collectAsList()))
                    .containsExactly(List.of("a", "1"));
        }
    }
}
