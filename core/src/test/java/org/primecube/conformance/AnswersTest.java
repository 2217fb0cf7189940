package org.primecube.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;

class AnswersTest {
    @Test
    void nullIsNotEmptyText() {
        List<List<String>> ofNull = Answers.of(List.of(RowFactory.create(1, null)));
        List<List<String>> ofEmpty = Answers.of(List.of(RowFactory.create(1, "")));
        assertThatThrownBy(() -> Answers.assertSame("", ofEmpty, ofNull, true, 0))
                .isInstanceOf(AssertionError.class);
    }

    @Test
    void aCaseWritesNullEmptyTextAndQuotesApart() {
        assertThat(Case.fields(",\"\",\"\"\"\"\"\",\"a\""))
                .doesNotHaveDuplicates()
                .isEqualTo(Answers.of(List.of(RowFactory.create(null, "", "\"\"", "a")))
                        .get(0));
    }
}
