package io.github.modsys.tests.architecture;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The module path reads module-info, and the class path META-INF/services. Tests see only one. */
class ModuleDescriptorsTest {
  @ParameterizedTest
  @MethodSource("io.github.modsys.tests.architecture.Modules#published")
  void bothPathsFindTheSameProviders(String module) throws IOException {
    Map<String, Set<String>> declared =
        Modules.descriptor(module).provides().stream()
            .collect(
                toMap(ModuleDescriptor.Provides::service, offer -> Set.copyOf(offer.providers())));

    assertThat(listedProviders(module)).isEqualTo(declared);
  }

  @Test
  void eachOfTheFourDriversOffersItself() {
    assertThat(Modules.drivers())
        .contains("modsys-p211", "modsys-c113", "modsys-ce2ar00", "modsys-24ed");
  }

  @Test
  void coreExportsNeitherItsCodecNorItsLinks() {
    assertThat(Modules.descriptor("modsys-core").exports())
        .filteredOn(export -> !export.isQualified())
        .extracting(ModuleDescriptor.Exports::source)
        .containsExactlyInAnyOrder(
            "io.github.modsys",
            "io.github.modsys.check",
            "io.github.modsys.production",
            "io.github.modsys.spi");
  }

  @ParameterizedTest
  @MethodSource("io.github.modsys.tests.architecture.Modules#drivers")
  void aDriverNeedsOnlyCoreAtRunTime(String module) {
    assertThat(Modules.descriptor(module).requires())
        .filteredOn(need -> !need.modifiers().contains(ModuleDescriptor.Requires.Modifier.STATIC))
        .extracting(ModuleDescriptor.Requires::name)
        .containsExactlyInAnyOrder("java.base", "io.github.modsys");
  }

  private static Map<String, Set<String>> listedProviders(String module) throws IOException {
    Path services = Modules.ROOT.resolve(module).resolve("src/main/resources/META-INF/services");
    Map<String, Set<String>> listed = new HashMap<>();
    try (Stream<Path> files = Files.exists(services) ? Files.list(services) : Stream.empty()) {
      for (Path file : files.toList()) {
        List<String> providers =
            Files.readAllLines(file).stream()
                .map(line -> line.replaceFirst("#.*", "").strip())
                .filter(line -> !line.isEmpty())
                .toList();
        listed.put(file.getFileName().toString(), Set.copyOf(providers));
      }
    }
    return listed;
  }
}
