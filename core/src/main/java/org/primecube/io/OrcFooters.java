package org.primecube.io;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.orc.ColumnStatistics;
import org.apache.orc.IntegerColumnStatistics;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
import org.apache.orc.StringColumnStatistics;
import org.apache.orc.TypeDescription;
import org.apache.spark.sql.execution.datasources.orc.OrcUtils;

/** Reads the footers of ORC files. */
final class OrcFooters implements TypedFormat {
    private static final long serialVersionUID = 1;

    @Override
    public Footer footer(Piece file, List<Piece> counted, Configuration configuration) throws IOException {
        OrcFile.ReaderOptions options = OrcFile.readerOptions(configuration)
                .filesystem(Locations.fileSystem(file.path(), configuration))
                .maxLength(file.length());
        try (Reader reader = OrcFile.createReader(file.path(), options)) {
            return new Footer(
                    OrcUtils.toCatalystSchema(reader.getSchema()),
                    Map.of(),
                    reader.getNumberOfRows(),
                    counted.contains(file) ? bounds(reader) : Map.of());
        }
    }

    /** The least and the greatest value of each column of integers or text. */
    private static Map<String, List<Object>> bounds(Reader reader) {
        Map<String, List<Object>> bounds = new HashMap<>();
        TypeDescription schema = reader.getSchema();
        ColumnStatistics[] all = reader.getStatistics();
        for (int place = 0;
                reader.getNumberOfRows() > 0 && place < schema.getFieldNames().size();
                place++) {
            ColumnStatistics own = all[schema.getChildren().get(place).getId()];
            if (own instanceof IntegerColumnStatistics numbers && own.getNumberOfValues() > 0) {
                bounds.put(schema.getFieldNames().get(place), List.of(numbers.getMinimum(), numbers.getMaximum()));
            } else if (own instanceof StringColumnStatistics texts
                    && texts.getMinimum() != null
                    && texts.getMaximum() != null) {
                bounds.put(schema.getFieldNames().get(place), List.of(texts.getMinimum(), texts.getMaximum()));
            }
        }
        return bounds;
    }
}
