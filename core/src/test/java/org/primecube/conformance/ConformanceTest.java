package org.primecube.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Every file of cases, in every setup. */
class ConformanceTest {
    @TestFactory
    @Execution(ExecutionMode.CONCURRENT)
    Stream<DynamicTest> onBothEngines() throws IOException {
        return cases(Setup.KERNEL, Setup.REFERENCE);
    }

    @Tag("slow")
    @TestFactory
    @Execution(ExecutionMode.CONCURRENT)
    Stream<DynamicTest> withOtherSettings() throws IOException {
        return cases(Setup.PLAIN, Setup.SCATTERED, Setup.LARGE);
    }

    private static Stream<DynamicTest> cases(Setup... setups) throws IOException {
        List<Case> cases = new ArrayList<>();
        try (Stream<java.nio.file.Path> files = Files.list(Case.FOLDER.resolve("cases"))) {
            files.sorted()
                    .forEach(file ->
                            cases.addAll(Case.read(file.getFileName().toString().replace(".cases", ""))));
        }
        // A case's setups run in a row, so that they find the code that Spark has generated in its cache.
        return cases.stream()
                .flatMap(each -> Arrays.stream(setups)
                        .map(setup -> DynamicTest.dynamicTest(setup + " " + each.title(), () -> each.check(setup))))
                .filter(test -> Pattern.compile(System.getProperty("cases", ""))
                        .matcher(test.getDisplayName())
                        .find());
    }
}
