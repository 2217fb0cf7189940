package org.primecube.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserJarsTest {
    @TempDir
    Path folder;

    @Test
    void findsJarsByNameGlobAndUri() throws IOException {
        Path first = jar("my [1].jar");
        Path second = jar("b.jar");
        for (String names : new String[] {first + "," + second, folder + "/*.jar", first + ", file:" + second}) {
            assertThat(UserJars.of(Map.of(UserJars.JARS, names), new Configuration(), false)
                            .files())
                    .map(Path::of)
                    .containsExactlyInAnyOrder(first, second);
        }
    }

    @Test
    void refusesWhatIsNoJarOrPackageAndReportsIt() throws IOException {
        Path text = Files.writeString(folder.resolve("text.jar"), "no jar");
        Path report = folder.resolve("report.json");
        for (String option : new String[] {"--jars=" + folder + "/absent.jar", "--jars=" + text, "--packages=delta"}) {
            try (SparkHost host = new SparkHost()) {
                Cli.Outcome outcome =
                        Cli.executeIn(host, "", "check", "../data/sales/model.yaml", option, "--report=" + report);
                assertThat(outcome.status()).isEqualTo(2);
                assertThat(outcome.errors()).contains(option.substring(option.indexOf('=') + 1));
                assertThat(report).content().contains("failed");
            }
        }
    }

    private Path jar(String name) throws IOException {
        Path file = folder.resolve(name);
        new JarOutputStream(Files.newOutputStream(file), new Manifest()).close();
        return file;
    }
}
