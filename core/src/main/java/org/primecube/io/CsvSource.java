package org.primecube.io;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.primecube.DataException;
import org.primecube.model.Source;
import org.primecube.script.Name;

/**
 * Opens CSV files, after one pass over all their rows that finds the types and any fault.
 *
 * <p>A large file is cut at line ends. The first piece starts between two records, and a piece that does so and has no
 * open quote at its end hands that on to the next. So the cuts are right if no piece has a fault. If one has, the files
 * are read whole, which either gets past a quoted line break or gives the fault its true line number.
 */
final class CsvSource {
    /** Up to this size, reading on the driver is over before a job would have started. */
    private static final long DRIVER_BYTES = 4 << 20;

    private static final long LEAST_PIECE_BYTES = 2 << 20;
    private static final long MOST_PIECE_BYTES = 64 << 20;

    private final SparkSession spark;
    private final Source source;
    private final SourceFiles files;
    private final Broadcast<SerializableConfiguration> configuration;

    CsvSource(
            SparkSession spark, Source source, SourceFiles files, Broadcast<SerializableConfiguration> configuration) {
        this.spark = spark;
        this.source = source;
        this.files = files;
        this.configuration = configuration;
    }

    SourceTable open() throws IOException {
        List<CsvPiece> whole = files.files().stream()
                .map(file -> CsvPiece.whole(file.status()))
                .toList();
        CsvLayout layout = CsvLayout.of(whole.get(0), configuration.value().value(), delimiter());
        Map<Integer, DataType> declared = declared(layout.columns());
        long pieceBytes = pieceBytes();
        List<CsvPiece> pieces =
                whole.stream().flatMap(file -> file.cut(pieceBytes).stream()).toList();
        List<CsvSurvey> surveys = survey(pieces, layout, declared);
        if (pieces.size() > whole.size() && surveys.stream().anyMatch(survey -> survey.fault() != null)) {
            pieces = whole;
            surveys = survey(pieces, layout, declared);
        }
        for (CsvSurvey survey : surveys) {
            if (survey.fault() != null) {
                throw new DataException(survey.fault());
            }
        }
        long rows = surveys.stream().mapToLong(CsvSurvey::rows).sum();
        StructType schema = schema(layout, declared, surveys);
        List<CsvPiece> cuts = pieces;
        Function<List<SourceFiles.Entry>, Dataset<Row>> reader = some -> {
            Set<URI> chosen = some.stream().map(file -> file.path().toUri()).collect(toSet());
            List<CsvPiece> own =
                    cuts.stream().filter(piece -> chosen.contains(piece.file())).toList();
            return spark.baseRelationToDataFrame(
                    new CsvRelation(spark, distribute(own), layout, schema, files.bytes(), configuration));
        };
        Dataset<Row> all = reader.apply(files.files());
        return new SourceTable(all, () -> rows).withFiles(files.listing(all, reader));
    }

    private char delimiter() {
        char delimiter = ',';
        for (var option : source.options().entrySet()) {
            Name name = new Name(option.getKey(), source.position());
            if (!name.is("delimiter")) {
                throw name.unknown("option of a CSV source", List.of("delimiter"));
            }
            if (!option.getValue().matches("[^\"\r\n]") || option.getValue().length() != 1) {
                throw source.position().error("a delimiter is one character, and no quote or line end.");
            }
            delimiter = option.getValue().charAt(0);
        }
        return delimiter;
    }

    private Map<Integer, DataType> declared(List<String> columns) {
        Map<Integer, DataType> declared = new HashMap<>();
        source.types().forEach((column, type) -> {
            int place = IntStream.range(0, columns.size())
                    .filter(index -> column.is(columns.get(index)))
                    .findFirst()
                    .orElseThrow(() -> column.unknown("column", columns));
            declared.put(place, DeclaredTypes.parse(type));
        });
        return declared;
    }

    private List<CsvSurvey> survey(List<CsvPiece> pieces, CsvLayout layout, Map<Integer, DataType> declared)
            throws IOException {
        Broadcast<SerializableConfiguration> shared = configuration;
        if (files.bytes() > DRIVER_BYTES) {
            return distribute(pieces)
                    .map(piece ->
                            CsvSurvey.of(piece, layout, declared, shared.value().value()))
                    .collect();
        }
        Configuration local = shared.value().value();
        List<CsvSurvey> surveys = new ArrayList<>();
        for (CsvPiece piece : pieces) {
            surveys.add(CsvSurvey.of(piece, layout, declared, local));
        }
        return surveys;
    }

    private long pieceBytes() {
        long share = files.bytes() / spark.sparkContext().defaultParallelism() + 1;
        return Math.min(MOST_PIECE_BYTES, Math.max(LEAST_PIECE_BYTES, share));
    }

    /** Small files share a task. */
    private JavaRDD<CsvPiece> distribute(List<CsvPiece> pieces) {
        long tasks = Math.min(pieces.size(), files.bytes() / pieceBytes() + 1);
        return JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(pieces, (int) tasks);
    }

    private static StructType schema(CsvLayout layout, Map<Integer, DataType> declared, List<CsvSurvey> surveys) {
        StructType schema = new StructType();
        for (int column = 0; column < layout.columns().size(); column++) {
            ColumnProfile profile = new ColumnProfile();
            for (CsvSurvey survey : surveys) {
                profile.add(survey.profiles().get(column));
            }
            DataType type = declared.getOrDefault(column, profile.type());
            // A declared `timestamp` leaves it to the texts whether there is a zone.
            boolean local = type.equals(DataTypes.TimestampType) && !profile.hasZones();
            schema = schema.add(layout.columns().get(column), local ? DataTypes.TimestampNTZType : type);
        }
        return schema;
    }
}
