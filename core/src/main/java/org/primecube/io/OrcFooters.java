package org.primecube.io;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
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
            return new Footer(OrcUtils.toCatalystSchema(reader.getSchema()), Map.of(), reader.getNumberOfRows());
        }
    }
}
