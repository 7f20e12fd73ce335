package io.github.modsys.tests.architecture;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Which packages the command line's packages may use. */
class CommandLineArchitectureTest {
  /** From the bottom up. A package may use only those before it. */
  private static final List<String> PACKAGES =
      Stream.of(".system", ".emulation", ".options", ".output", ".draft", ".shell", ".command", "")
          .map("io.github.modsys.cli"::concat)
          .toList();

  private static final JavaClasses CLI =
      ArchConfiguration.withThreadLocalScope(
          configuration -> {
            configuration.setResolveMissingDependenciesFromClassPath(false);
            return new ClassFileImporter().importPath(Modules.classes("modsys-cli"));
          });

  @Test
  void theServerIsUsedOnlyThroughItsApiAndItsEntryPoints() {
    String server = "io.github.modsys.server";
    noClasses()
        .should()
        .dependOnClassesThat(
            resideInAPackage(server + "..")
                .and(resideOutsideOfPackages(server, server + ".commandline")))
        .check(CLI);
    assertThat(Modules.descriptor("modsys-server").exports())
        .map(export -> export.source() + " " + export.targets())
        .containsExactlyInAnyOrder(server + " []", server + ".commandline [io.github.modsys.cli]");
  }

  @Test
  void aPackageUsesOnlyThoseBelowIt() {
    assertThat(CLI.stream().map(JavaClass::getPackageName)).hasSameElementsAs(PACKAGES);
    for (int i = 0; i < PACKAGES.size(); i++) {
      noClasses()
          .that()
          .resideInAPackage(PACKAGES.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(PACKAGES.subList(i + 1, PACKAGES.size()).toArray(String[]::new))
          .check(CLI);
    }
  }
}
