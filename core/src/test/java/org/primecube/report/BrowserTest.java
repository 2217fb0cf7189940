package org.primecube.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The page as headless Chromium leaves it. It is skipped where there is no Chromium on the PATH. */
@Tag("slow")
@Timeout(120)
class BrowserTest {
    private static final String FACTS = """
            select city, day, 7 from values ('</script><h2>a</h2>'), ('<!--<script>'), ('<h2>b</h2>{a}{c|d}&lt;'), ('__proto__') t(city)
            cross join values (date'2014-01-05'), (date'2014-02-05') u(day)
            """;
    private static final List<String> AS_TEXT = List.of(
            "&lt;/script&gt;&lt;h2&gt;a&lt;/h2&gt;",
            "&lt;!--&lt;script&gt;",
            "&lt;h2&gt;b&lt;/h2&gt;{a}{c|d}&amp;lt;",
            "__proto__");

    @TempDir
    Path folder;

    @Test
    void membersAreTextInTheTableAndOnTheAxis() throws IOException, InterruptedException {
        String page = shown(Pages.write(folder, FACTS, "by City with sales"));
        AS_TEXT.forEach(member -> assertThat(page).contains("<td>" + member + "</td>", ">" + member + "</text>"));
        assertThat(page).contains(">14</text>").doesNotContain("<h2>");
    }

    @Test
    void membersAreTextInTheLegendAndTheTooltip() throws IOException, InterruptedException {
        Path file = Pages.write(folder, FACTS, "by City, Time.Month with sales | pivot City");
        // The page's policy would not let the test's script point at the chart.
        Files.writeString(
                file,
                Files.readString(file).replaceFirst("<meta http-equiv[^>]*>", "")
                        + "<script>echarts.getInstanceByDom(document.querySelector('.chart'))"
                        + ".dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 1})</script>");
        String page = shown(file);
        AS_TEXT.forEach(member ->
                assertThat(page).contains(">" + member + "</th>", ">" + member + "</text>", member + "<b>7</b>"));
        assertThat(page).contains("<strong>2014-02</strong>").doesNotContain("<h2>");
    }

    /** The document once its scripts have run, without them. */
    private String shown(Path page) throws IOException, InterruptedException {
        Optional<Path> chromium = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .flatMap(bin -> Stream.of("chromium", "chromium-browser").map(name -> Path.of(bin, name)))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(chromium.isPresent(), "there is no chromium on the PATH");
        List<String> command = new ArrayList<>(List.of(
                chromium.get().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                "--window-size=1200,800",
                "--virtual-time-budget=2000",
                "--dump-dom",
                page.toUri().toString()));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        Process browser = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String document = new String(browser.getInputStream().readAllBytes(), UTF_8);
        assertThat(browser.waitFor()).isZero();
        return document.replaceAll("(?s)<script.*?</script>", "");
    }
}
