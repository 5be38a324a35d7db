package io.skytile.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  private static final String SPARK = "org.apache.spark..";
  private static final String HADOOP = "org.apache.hadoop..";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("io.skytile");

  @Test
  void tilingUsesTheJdkAlone() {
    classes()
        .that()
        .resideInAPackage("io.skytile.tiling..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "io.skytile.tiling..", "java..", "jdk.incubator.vector", "org.jspecify..")
        .check(PRODUCT);
  }

  @Test
  void dependenciesPointInward() {
    forbid("io.skytile.formats..", SPARK, "io.skytile.solvers..", "io.skytile.yarn..");
    forbid("io.skytile.solvers..", "io.skytile.yarn..", "org.apache.hadoop.yarn..", "picocli..");
    forbid("io.skytile.cli..", "io.skytile.testbed..", "io.skytile.benchmarks..");
  }

  /**
   * Any layer may use a public exception or interface, though the public entry points lie beside
   * it.
   */
  @ParameterizedTest
  @ValueSource(strings = {"tiling", "formats", "solvers", "yarn", "cli"})
  void packagesFormNoCycle(String module) {
    slices()
        .matching("io.skytile.(**)")
        .that(
            DescribedPredicate.describe(
                "in " + module, slice -> slice.getNamePart(1).startsWith(module)))
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            DescribedPredicate.alwaysTrue(),
            assignableTo(Exception.class)
                .or(JavaClass.Predicates.INTERFACES)
                .and(resideOutsideOfPackages("..internal..", "io.skytile.cli..")))
        .check(PRODUCT);
  }

  @Test
  void theMasterKnowsNoSolverAndKeepsSparkInOnePackage() {
    forbid("io.skytile.yarn..", "io.skytile.formats..", "io.skytile.solvers..", "io.skytile.cli..");
    for (String part : List.of("", ".client", ".master")) {
      forbid("io.skytile.yarn.internal" + part, SPARK, "io.skytile.yarn.internal.spark");
    }
  }

  @Test
  void solversKeepToSparksPublicApi() {
    noClasses()
        .that()
        .resideInAPackage("io.skytile.solvers..")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(
                    "org.apache.spark.scheduler..", "org.apache.spark.deploy..")
                // Listeners are a documented API, and the only measure of a shuffle.
                .and(
                    DescribedPredicate.not(
                        JavaClass.Predicates.simpleNameStartingWith("SparkListener"))))
        .check(PRODUCT);
  }

  @Test
  void operationsAndMathematicsKnowNeitherSparkNorHadoop() {
    for (String part :
        List.of(
            "ops", "extract.detect", "extract.measure", "extract.catalogue", "linalg", "plot")) {
      forbid("io.skytile.solvers.internal." + part + "..", SPARK, HADOOP);
    }
    forbid("io.skytile.solvers.sources..", SPARK, HADOOP);
  }

  @Test
  void solversReachSparkOnlyInTheEngineAndThePublicAdapters() {
    noClasses()
        .that()
        .resideInAPackage("io.skytile.solvers..")
        .and()
        .resideOutsideOfPackages("io.skytile.solvers", "io.skytile.solvers.internal.engine.spark")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(SPARK, "scala..")
        .check(PRODUCT);
  }

  @Test
  void thePublicApiExposesNothingInternal() {
    List<JavaClass> api =
        PRODUCT.stream()
            .filter(type -> type.getName().matches("io\\.skytile\\.(tiling|formats|solvers)\\..*"))
            .filter(type -> !isInternal(type) && type.getModifiers().contains(JavaModifier.PUBLIC))
            .toList();
    assertThat(api).isNotEmpty();
    assertThat(
            api.stream()
                .flatMap(type -> type.getMembers().stream())
                .filter(
                    member ->
                        member.getModifiers().contains(JavaModifier.PUBLIC)
                            || member.getModifiers().contains(JavaModifier.PROTECTED))
                .filter(
                    member ->
                        member.getAllInvolvedRawTypes().stream()
                            .anyMatch(ArchitectureTest::isInternal)))
        .isEmpty();
  }

  private static boolean isInternal(JavaClass type) {
    return type.getName().startsWith("io.skytile.") && type.getName().contains(".internal.");
  }

  private static void forbid(String module, String... others) {
    noClasses()
        .that()
        .resideInAPackage(module)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(others)
        .check(PRODUCT);
  }
}
