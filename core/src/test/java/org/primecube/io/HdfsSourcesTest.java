package org.primecube.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.primecube.io.Fixtures.lines;
import static org.primecube.io.Fixtures.read;

import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.primecube.TestSpark;

@Tag("slow")
class HdfsSourcesTest {
    @Test
    void readsPartitionedParquet() throws IOException {
        String folder = TestHdfs.folder() + "/sales";
        TestSpark.session().sql("select 1 a, '007' k").write().partitionBy("k").parquet(folder);
        assertThat(lines(read(folder))).containsExactly("1|007");
    }
}
