package io.github.modsys.tests.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.modsys.Bus;
import io.github.modsys.CallInterruptedException;
import io.github.modsys.Device;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.DirectionControl;
import io.github.modsys.Exchange;
import io.github.modsys.Frame;
import io.github.modsys.FrameListener;
import io.github.modsys.Interval;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.PollListener;
import io.github.modsys.PortException;
import io.github.modsys.PortName;
import io.github.modsys.Reading;
import io.github.modsys.Register;
import io.github.modsys.common.Bytes;
import io.github.modsys.j2mod.map.MapEmulator;
import io.github.modsys.spi.Crc16;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.Durations;
import io.github.modsys.spi.Ranges;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules of who may know whom. ArchUnit fails a rule that matches no class. */
class ArchitectureTest {
  private static final String BASE = "io.github.modsys.";
  private static final JavaClasses ALL =
      ArchConfiguration.withThreadLocalScope(
          configuration -> {
            configuration.setResolveMissingDependenciesFromClassPath(false); // Much quicker.
            return new ClassFileImporter()
                .importPaths(Modules.published().stream().map(Modules::classes).toList());
          });

  private static final DescribedPredicate<JavaClass> OURS = resideInAPackage(BASE + ".");
  private static final DescribedPredicate<JavaClass> CORE = in(List.of("modsys-core"));
  private static final DescribedPredicate<JavaClass> DRIVERS = in(Modules.drivers());
  private static final DescribedPredicate<JavaClass> EMULATORS = in(List.of("modsys-emulators"));
  private static final DescribedPredicate<JavaClass> CLI = in(List.of("modsys-cli"));

  /** The calls that read the system's clock or sleep by it. */
  private static final Pattern REAL_TIME =
      Pattern.compile(
          String.join(
              "|",
              "java\\.lang\\.System\\.(nanoTime|currentTimeMillis)\\(\\)",
              "java\\.time\\.\\w+\\.now\\((java\\.time\\.ZoneId)?\\)",
              "java\\.time\\.(Clock|InstantSource)\\.(system|tick)\\w*\\(.*",
              "java\\.util\\.(Date\\.<init>\\(\\)|Calendar\\.getInstance\\(.*)",
              "java\\.(lang\\.Thread|util\\.concurrent\\.TimeUnit)\\.sleep\\(.*",
              "java\\.util\\.concurrent\\.locks\\.LockSupport\\.park(Nanos|Until)\\(.*"));

  /** What is no link, and yet has to follow the wall clock. */
  private static final Set<String> REAL_TIME_RUNNERS =
      Set.of(
          "SystemSleep", // How a link sleeps unless it has a clock of its own.
          "emulators.time.RealTime",
          "cli.NativeCodeFolder", // Names its folder.
          "emulators.Bench", // Sets a real-time bench's clock, once.
          "emulators.time.BenchScheduler", // Times a caller's own wait for termination.
          "emulators.ends.TcpEnd",
          "server.plant.ServerClock"); // Readings of several lines age by one clock.

  static List<String> libraries() {
    return Modules.published().stream().filter(module -> !module.equals("modsys-cli")).toList();
  }

  /** Those that read files share one reader, and a register map's emulator is an optional extra. */
  @ParameterizedTest
  @MethodSource("libraries")
  void aLibraryKnowsNoModuleButCore(String module) {
    DescribedPredicate<JavaClass> itself = in(List.of(module));
    noClasses()
        .that(itself.and(not(belongToAnyOf(MapEmulator.class))))
        .should()
        .dependOnClassesThat(
            OURS.and(not(itself)).and(not(CORE)).and(not(resideInAPackage(BASE + "toml"))))
        .check(ALL);
  }

  @Test
  void eachLayerOfCoreIsKnownOnlyToThoseAboveIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("link")
        .definedBy(BASE + "link..", BASE + "recording..")
        .layer("line")
        .definedBy(BASE + "line..")
        .layer("exchange")
        .definedBy(BASE + "exchange..")
        .layer("rtu")
        .definedBy(BASE + "rtu..")
        .layer("modsystems")
        .definedBy(BASE + "modsystems..")
        .layer("listening")
        .definedBy(BASE + "listening..")
        .layer("polling")
        .definedBy(BASE + "polling..")
        .layer("common")
        .definedBy(BASE + "common..", BASE + "text..")
        .whereLayer("common")
        .mayNotAccessAnyLayer()
        .whereLayer("link")
        .mayOnlyAccessLayers("common")
        .whereLayer("line")
        .mayOnlyAccessLayers("common", "link")
        .whereLayer("exchange")
        .mayOnlyAccessLayers("common", "line")
        .whereLayer("rtu")
        .mayOnlyAccessLayers("common", "line", "exchange")
        .whereLayer("modsystems")
        .mayOnlyAccessLayers("common", "line", "exchange", "rtu")
        .whereLayer("listening")
        .mayOnlyAccessLayers("common", "link", "line", "rtu", "modsystems")
        .whereLayer("polling")
        .mayOnlyAccessLayers("common", "line", "listening")
        .check(ALL);
  }

  /** The main package holds shared value types too, since released classes cannot move. */
  @Test
  void theLowerLayersUseOnlyTheMainPackagesValueTypes() {
    DescribedPredicate<JavaClass> valueTypes =
        belongToAnyOf(
                Link.class,
                LineFormat.class,
                PortName.class,
                DirectionControl.class,
                Frame.class,
                FrameListener.class,
                Register.class,
                DeviceRefusedException.class,
                Exchange.class)
            .or(assignableTo(ModSysException.class));
    DescribedPredicate<JavaClass> forPolling =
        belongToAnyOf(Device.class, Reading.class, Interval.class, PollListener.class);
    DescribedPredicate<JavaClass> others =
        resideInAPackage("io.github.modsys").and(not(valueTypes));
    String[] layers =
        Stream.of(
                "common",
                "text",
                "link",
                "recording",
                "line",
                "exchange",
                "rtu",
                "modsystems",
                "modsystems.codec",
                "listening")
            .map(BASE::concat)
            .toArray(String[]::new);

    noClasses().that(resideInAnyPackage(layers)).should().dependOnClassesThat(others).check(ALL);
    noClasses()
        .that(resideInAPackage(BASE + "polling"))
        .should()
        .dependOnClassesThat(others.and(not(forPolling)))
        .check(ALL);
  }

  @Test
  void theBusKnowsNoProtocolAndNoDevice() {
    noClasses()
        .that(resideInAPackage(BASE + "line..").or(belongToAnyOf(Bus.class)))
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(
                    BASE + "rtu..", BASE + "modsystems..", BASE + "listening..", BASE + "polling..")
                .or(belongToAnyOf(Crc16.class, Device.class, ModSystemsDevice.class)))
        .check(ALL);
  }

  /**
   * All of these are exported to everyone. They must be: in the tests of a modular application,
   * core is a module while the emulators are on the class path.
   */
  @Test
  void emulatorsShareNoProtocolCodeButTheCrc() {
    DescribedPredicate<JavaClass> notProtocol =
        belongToAnyOf(
            Link.class,
            LineFormat.class,
            Bus.class,
            DeviceSpec.class,
            Durations.class,
            Ranges.class,
            PortException.class,
            CallInterruptedException.class);
    noClasses()
        .that(EMULATORS)
        .should()
        .dependOnClassesThat(CORE.and(not(notProtocol)).and(not(belongToAnyOf(Crc16.class))))
        .check(ALL);
  }

  @Test
  void aDriversProtocolPackageKnowsNeitherItsDriverNorItsProvider() {
    DescribedPredicate<JavaClass> protocol = resideInAPackage("..protocol");
    noClasses()
        .that(DRIVERS.and(protocol))
        .should()
        .dependOnClassesThat(DRIVERS.and(not(protocol)))
        .check(ALL);
  }

  @Test
  void theCodecHasNoInputOutputOrTime() {
    classes()
        .that(resideInAPackage(BASE + "modsystems.codec"))
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(
                    BASE + "modsystems.codec",
                    "java.lang",
                    "java.lang.invoke",
                    "java.lang.runtime",
                    "java.util",
                    "java.nio",
                    "org.jspecify.annotations")
                .and(not(belongToAnyOf(Thread.class)))
                .or(belongToAnyOf(Crc16.class, Bytes.class)))
        .check(ALL);
    noClasses()
        .that(resideInAPackage(BASE + "modsystems.codec"))
        .should()
        .accessTargetWhere(
            describe(
                "the system's clock, streams or settings are used",
                access ->
                    access.getTargetOwner().isEquivalentTo(System.class)
                        && !access.getName().equals("arraycopy")))
        .check(ALL);
  }

  @Test
  void oneClassKnowsJSerialComm() {
    Set<String> knowing =
        ALL.stream()
            .filter(
                type ->
                    type.getDirectDependenciesFromSelf().stream()
                        .anyMatch(use -> use.getTargetClass().getName().startsWith("com.fazecast")))
            .map(ArchitectureTest::shortName)
            .collect(toSet());

    assertThat(knowing).containsExactly("link.SerialLink");
  }

  @Test
  void onlyLinksAndRealTimeRunnersReadTheClockOrSleep() {
    Set<String> following =
        ALL.stream()
            .filter(type -> !type.isAssignableTo(Link.class))
            .flatMap(type -> type.getAccessesFromSelf().stream())
            .filter(access -> REAL_TIME.matcher(access.getTarget().getFullName()).matches())
            .map(JavaAccess::getOriginOwner)
            .map(ArchitectureTest::shortName)
            .collect(toSet());

    assertThat(following).containsExactlyInAnyOrderElementsOf(REAL_TIME_RUNNERS);
  }

  @Test
  void theCommandLineKnowsNoDriverOutsideTheDemoAndTheShell() {
    noClasses()
        .that(
            CLI.and(
                describe(
                    "are not the demo or the shell",
                    type -> !type.getName().matches(".*\\.(Demo|Shell)[\\w$]*"))))
        .should()
        .dependOnClassesThat(DRIVERS)
        .check(ALL);
  }

  private static DescribedPredicate<JavaClass> in(List<String> modules) {
    List<Path> folders = modules.stream().map(Modules::classes).toList();
    Set<JavaClass> members =
        ALL.stream()
            .filter(
                type -> {
                  Path file = Path.of(type.getSource().orElseThrow().getUri());
                  return folders.stream().anyMatch(file::startsWith);
                })
            .collect(toSet());
    return describe("are in " + modules, type -> members.contains(type.getBaseComponentType()));
  }

  private static String shortName(JavaClass type) {
    return type.getName().substring(BASE.length()).replaceFirst("\\$.*", "");
  }
}
