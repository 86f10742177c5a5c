package groundwalk;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDDLike;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** A package uses only those before it, as docs/developers/architecture.md lists them. */
  private static final List<String> LAYERS =
      List.of(
          "core",
          "statistics",
          "job.keys",
          "job",
          "spark.cluster",
          "spark.loop",
          "spark.store",
          "spark.engine",
          "physics.lattice",
          "physics.operator",
          "physics.state",
          "physics.dynamics",
          "physics.observable",
          "physics.model",
          "physics.exact",
          "physics.krylov",
          "physics.conformal",
          "physics.haldaneshastry",
          "io",
          "method.chain",
          "method.convergence",
          "method.sampling",
          "method.ansatz",
          "method.optimise",
          "method.project",
          "method.lanczos",
          "app.catalogue.states",
          "app.catalogue",
          "app.command",
          "app.study",
          "app.report",
          "app.cli",
          "cli");

  private static final JavaClasses CLASSES = new ClassFileImporter().importPath("target/classes");

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "groundwalk." + layer).toArray(String[]::new);
  }

  @Test
  void dependenciesRunOneWay() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(0, layer)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(List.of(LAYERS.get(layer))))
          .check(CLASSES);
    }
  }

  @Test
  void onlyTheEngineAndTheApplicationKnowSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "groundwalk.core",
            "groundwalk.statistics",
            "groundwalk.job..",
            "groundwalk.spark.loop",
            "groundwalk.physics..",
            "groundwalk.io",
            "groundwalk.method..")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(
                    "org.apache.spark..",
                    "org.apache.hadoop..",
                    "scala..",
                    "groundwalk.spark.cluster",
                    "groundwalk.spark.store",
                    "groundwalk.spark.engine")
                .and(resideOutsideOfPackage("org.apache.hadoop.thirdparty.protobuf")))
        .check(CLASSES);
  }

  @Test
  void thePhysicsKnowsNoJob() {
    noClasses()
        .that()
        .resideInAPackage("groundwalk.physics..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("groundwalk.job..", "groundwalk.spark..")
        .check(CLASSES);
  }

  @Test
  void onlyTheCatalogueAndThePapersStudyNameAModel() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "groundwalk.app.catalogue", "groundwalk.physics.haldaneshastry", "groundwalk.app.study")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("groundwalk.physics.haldaneshastry")
        .check(CLASSES);
  }

  @Test
  void valuesReachTheDriverInParcels() {
    noClasses()
        .that()
        .doNotHaveSimpleName("Tasks")
        .should()
        .callMethodWhere(
            target(owner(assignableTo(JavaRDDLike.class)))
                .and(target(nameMatching("(collect|take|top|first|fold|reduce|aggregate).*"))))
        .because("Kryo cannot copy a record; use Tasks.collect")
        .check(CLASSES);
  }

  @Test
  void theArchitecturePageListsEveryPackageInOrder() throws IOException {
    assertEquals(
        Set.copyOf(LAYERS),
        CLASSES.stream()
            .map(JavaClass::getPackageName)
            .filter(name -> !name.equals("groundwalk"))
            .map(name -> name.replace("groundwalk.", ""))
            .collect(Collectors.toSet()));
    assertEquals(
        LAYERS,
        Pattern.compile("(?m)^\\| `([a-z.]+)` \\|")
            .matcher(Files.readString(Path.of("docs/developers/architecture.md")))
            .results()
            .map(match -> match.group(1))
            .toList());
  }
}
