package org.primecube;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The arrows of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.primecube");
    private static final List<String> PACKAGES =
            List.of("script", "model", "algebra", "reference", "plan", "io", "report", "spark", "store", "engine");

    @ParameterizedTest
    @CsvSource({
        "script,''",
        "model,script",
        "algebra,script model",
        "reference,script model algebra",
        "plan,script model algebra",
        "io,script model",
        "report,script model algebra io",
        "spark,script model algebra plan io",
        "store,script model algebra plan io spark"
    })
    void aPackageUsesOnlyThoseBeforeIt(String name, String allowed) {
        String[] forbidden = PACKAGES.stream()
                .filter(other ->
                        !other.equals(name) && !List.of(allowed.split(" ", -1)).contains(other))
                .map(other -> "org.primecube." + other + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("org.primecube." + name + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(forbidden)
                .check(CLASSES);
    }

    @Test
    void theAlgebraKnowsNoSpark() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..primecube.script..",
                        "..primecube.model..",
                        "..primecube.algebra..",
                        "..primecube.reference..",
                        "..primecube.plan..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
                .check(CLASSES);
    }

    @Test
    void thePlannerSeesTransformationsAndNoOperations() {
        noClasses()
                .that()
                .resideInAnyPackage("..primecube.plan..", "..primecube.spark..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        ".*\\.(script\\.(Step(?!\\$Direction)|Syntax|Script)|algebra\\.(Operation|CubeState))(\\$.*)?")
                .check(CLASSES);
    }

    @Test
    void internalsUseOnlyTheExceptionsOfTheApi() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.primecube")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("org\\.primecube\\.(?!\\w*Exception$)[A-Z][\\w$]*")
                .check(CLASSES);
    }

    @Test
    void noScalaCollectionTiesTheJarToOneScalaVersion() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("scala.collection..")
                .check(CLASSES);
    }
}
