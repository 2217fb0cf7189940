package org.primecube.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.primecube.cli.console.Streams;

class CheckTest {
    private static final SparkHost HOST = new SparkHost();

    private final StringWriter output = new StringWriter();

    @TempDir
    Path folder;

    @AfterAll
    static void stopSpark() {
        HOST.close();
    }

    @Test
    void passesWithWarnings() throws IOException {
        assertThat(check("1,BE\n", "1,5\n2,5\n")).isZero();
        assertThat(output).hasToString("""
                warning: 1 key in 1 fact of Sales is not in the table of Shop. Such orphans are null above Shop.
                  2: 1 fact
                0 errors, 1 warning.
                """);
    }

    @Test
    void givesAPipelineAllTheErrorsAsJson() throws IOException {
        assertThat(check("1,BE\n1,FR\n2,BE\n2,NL\n", "1,5\n2,five\n", "--format", "json", "--limit", "1"))
                .isEqualTo(3);
        JsonNode report = new ObjectMapper().readTree(output.toString());
        assertThat(report.get("errors").asInt()).isEqualTo(2);
        assertThat(report.at("/findings/0/message").asText()).contains("sales.csv, line 3: 'five' in column 'n'");
        assertThat(report.at("/findings/1/kind").asText()).isEqualTo("repeated_key");
        assertThat(report.at("/findings/1/count").asInt()).isEqualTo(2);
        assertThat(report.at("/findings/1/examples"))
                .hasToString("[{\"key\":[1],\"detail\":\"Shop.Country is 'BE' and 'FR'\"}]");
    }

    private int check(String shops, String sales, String... options) throws IOException {
        Files.writeString(folder.resolve("shop.csv"), "id,country\n" + shops);
        Files.writeString(folder.resolve("sales.csv"), "shop,n\n" + sales);
        Path model = Files.writeString(folder.resolve("model.yaml"), """
                dimensions:
                  Shop: {source: shop.csv, levels: {Shop: id, Country: country}}
                cubes:
                  Sales: {source: sales.csv, dimensions: {Shop: shop}, measures: {n: sum(n)}}
                """);
        String[] arguments = new String[options.length + 2];
        arguments[0] = "check";
        arguments[1] = model.toString();
        System.arraycopy(options, 0, arguments, 2, options.length);
        return Main.execute(
                new Streams(InputStream.nullInputStream(), output, new PrintWriter(new StringWriter())),
                HOST,
                arguments);
    }
}
