package io.github.modsys.tests.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who may know whom among the server's packages. */
class ServerArchitectureTest {
  private static final String BASE = "io.github.modsys.server";

  /** From the bottom up. A package knows only those on the rows before its own. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of(".text"),
          List.of(".history"),
          List.of(".config"),
          List.of(".plant"),
          List.of(".web", ".mqtt", ".modbus", ".client"),
          List.of("", ".commandline"));

  private static final JavaClasses SERVER =
      ArchConfiguration.withThreadLocalScope(
          configuration -> {
            configuration.setResolveMissingDependenciesFromClassPath(false);
            return new ClassFileImporter().importPath(Modules.classes("modsys-server"));
          });

  @Test
  void aPackageKnowsOnlyThoseBelowIt() {
    for (JavaClass type : SERVER) {
      assertThat(type.getDirectDependenciesFromSelf())
          .map(use -> use.getTargetClass().getBaseComponentType())
          .filteredOn(used -> used.getName().startsWith(BASE))
          .filteredOn(used -> !used.getPackageName().equals(type.getPackageName()))
          .as("what %s uses", type.getName())
          .allMatch(used -> layerOf(used) < layerOf(type));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "org.eclipse.jetty..,.web",
    "com.hivemq..,.mqtt",
    "com.digitalpetri..,.modbus",
    "io.netty..,.modbus",
    "com.fasterxml..,.text"
  })
  void aLibraryStaysInOnePackage(String library, String home) {
    noClasses()
        .that()
        .resideOutsideOfPackage(BASE + home)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(SERVER);
  }

  private static int layerOf(JavaClass type) {
    String name = type.getPackageName().substring(BASE.length());
    return IntStream.range(0, LAYERS.size())
        .filter(layer -> LAYERS.get(layer).contains(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError(type.getName() + " is in no layer"));
  }
}
