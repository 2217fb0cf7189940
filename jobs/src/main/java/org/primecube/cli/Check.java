package org.primecube.cli;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.primecube.DataException;
import org.primecube.DefinitionException;
import org.primecube.algebra.ir.Literals;
import org.primecube.cli.console.Streams;
import org.primecube.cli.console.Terminal;
import org.primecube.engine.Inspection;
import org.primecube.io.ValueText;
import org.primecube.model.Model;
import org.primecube.script.Name;
import org.primecube.spark.check.Finding;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "check",
        description = "Reads all the data, and reports unsound members, repeated keys, orphans and null keys.",
        footer = {
            "  primecube check data/sales/model.yaml",
            "  primecube check model.yaml --format json > findings.json"
        })
final class Check extends ModelCommand {
    private static final int MOST_EXAMPLES = 1_000_000;

    @Option(
            names = "--format",
            paramLabel = "table|csv|json",
            description = "How findings are shown. The default is table.")
    private Presenter.Format format = Presenter.Format.TABLE;

    @Option(
            names = "--limit",
            paramLabel = "N",
            description = "The examples shown for each finding. The default is 20.")
    private int limit = 20;

    Check(Streams streams, SparkHost host) {
        super(streams, host);
    }

    @Override
    void execute(Model model) throws IOException {
        if (limit < 0 || limit > MOST_EXAMPLES) {
            throw new DefinitionException("--limit is a number from 0 to " + MOST_EXAMPLES + ".");
        }
        List<Finding> findings = Inspection.of(spark(), model, options(), limit);
        long errors =
                findings.stream().filter(finding -> finding.kind().isError()).count();
        long warnings = findings.size() - errors;
        Writer output = streams().output();
        output.write(
                switch (format) {
                    case TABLE ->
                        findings.stream().map(Check::text).collect(joining())
                                + Finding.plural(errors, "error", "errors") + ", "
                                + Finding.plural(warnings, "warning", "warnings") + ".\n";
                    case CSV ->
                        "severity,kind,cube,level,count,message,examples\n"
                                + findings.stream().map(Check::csv).collect(joining());
                    case JSON -> json(findings, errors);
                });
        output.flush();
        if (errors > 0) {
            throw new DataException("the check found " + Finding.plural(errors, "error", "errors") + " in the data.");
        }
    }

    private static String severity(Finding finding) {
        return finding.kind().isError() ? "error" : "warning";
    }

    private static String text(Finding finding) {
        return Terminal.printableLines(severity(finding) + ": " + finding.message()) + "\n"
                + finding.examples().stream()
                        .map(example -> "  " + Terminal.printable(text(example)) + "\n")
                        .collect(joining());
    }

    private static String text(Finding.Example example) {
        return example.key().stream().map(Literals::print).collect(joining(", ")) + ": " + example.detail();
    }

    private static String csv(Finding finding) {
        return ValueText.csvRecord(Arrays.asList(
                severity(finding),
                Name.fold(finding.kind().name()),
                finding.cube(),
                finding.level(),
                finding.count(),
                finding.message(),
                finding.examples().stream().map(Check::text).collect(joining("; "))));
    }

    private static String json(List<Finding> findings, long errors) throws IOException {
        Map<String, Object> report = new LinkedHashMap<>();
        report.put("errors", errors);
        report.put("warnings", findings.size() - errors);
        report.put("findings", findings.stream().map(Check::json).toList());
        return JsonMapper.builder()
                        .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                        .enable(JsonGenerator.Feature.WRITE_BIGDECIMAL_AS_PLAIN)
                        .build()
                        .writeValueAsString(report)
                + "\n";
    }

    private static Map<String, @Nullable Object> json(Finding finding) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("severity", severity(finding));
        fields.put("kind", Name.fold(finding.kind().name()));
        fields.put("cube", finding.cube());
        fields.put("level", finding.level());
        fields.put("count", finding.count());
        fields.put("message", finding.message());
        fields.put("examples", finding.examples().stream().map(Check::json).toList());
        return fields;
    }

    private static Map<String, Object> json(Finding.Example example) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put(
                "key",
                example.key().stream()
                        .map(value -> value == null || value instanceof Number ? value : ValueText.of(value))
                        .toList());
        fields.put("detail", example.detail());
        return fields;
    }
}
