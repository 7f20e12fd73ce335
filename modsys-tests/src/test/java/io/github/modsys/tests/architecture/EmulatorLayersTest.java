package io.github.modsys.tests.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.modsys.emulators.Gateway;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.emulators.spi.Timeline;
import org.junit.jupiter.api.Test;

/** Who may know whom inside the emulators: the ends know the wire, and the wire knows time. */
class EmulatorLayersTest {
  private static final String FRONT = "io.github.modsys.emulators";
  private static final String TIME = FRONT + ".time";
  private static final String WIRE = FRONT + ".wire";
  private static final String ENDS = FRONT + ".ends";
  private static final JavaClasses EMULATORS =
      ArchConfiguration.withThreadLocalScope(
          configuration -> {
            configuration.setResolveMissingDependenciesFromClassPath(false);
            return new ClassFileImporter().importPath(Modules.classes("modsys-emulators"));
          });

  @Test
  void timeKnowsNoLine() {
    knowsOnly(TIME, TIME);
  }

  @Test
  void theWireKnowsNoModelAndNoEnd() {
    knowsOnly(WIRE, WIRE, TIME);
  }

  @Test
  void theEndsKnowNoModel() {
    knowsOnly(ENDS, ENDS, WIRE, TIME);
  }

  @Test
  void modelsAndSignalsReachTimeAndTheLineThroughThePublicClasses() {
    noClasses()
        .that(not(resideInAnyPackage(FRONT, TIME, WIRE, ENDS)))
        .should()
        .dependOnClassesThat(resideInAnyPackage(TIME, WIRE, ENDS))
        .check(EMULATORS);
  }

  @Test
  void onlyTheEndsTouchTheSystemAndOnlyALineOpensThem() {
    noClasses()
        .that(
            not(resideInAPackage(ENDS))
                .and(not(belongToAnyOf(VirtualLine.class, ServedLine.class, Gateway.class))))
        .should()
        .dependOnClassesThat(resideInAnyPackage(ENDS, "com.sun.jna..", "java.net.."))
        .check(EMULATORS);
  }

  private static void knowsOnly(String layer, String... known) {
    noClasses()
        .that(resideInAPackage(layer))
        .should()
        .dependOnClassesThat(
            resideInAPackage(FRONT + "..")
                .and(not(resideInAnyPackage(known)))
                .and(not(belongToAnyOf(Timeline.class))))
        .check(EMULATORS);
  }
}
