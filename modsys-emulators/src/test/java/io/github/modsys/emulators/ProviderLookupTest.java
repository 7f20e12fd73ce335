package io.github.modsys.emulators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.emulators.spi.EmulatorProvider;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProviderLookupTest {
  @Test
  void textInAnyLetterCaseFindsItsModel() {
    assertThat(EmulatorProvider.emulator("P211@5").name()).isEqualTo("p211@5");
  }

  @Test
  void anUnknownModelListsTheKnownOnes() {
    assertThatThrownBy(() -> EmulatorProvider.emulator("p212@5"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("\"p212\"", "c113", "p211");
  }

  @Test
  void everyModelHasADemoThatRuns() {
    Bench bench = new Bench();
    assertThat(EmulatorProvider.all())
        .isNotEmpty()
        .allSatisfy(
            provider -> {
              Emulator demo = EmulatorProvider.emulator(provider.demo().orElseThrow());
              bench.line(demo);
              bench.advance(Duration.ofMinutes(1));
              assertThat(demo.driverSpec()).startsWith(provider.model());
            });
  }

  @Test
  void theModulePathFindsTheSameProvidersAsTheClassPath() throws IOException {
    List<String> onClassPath =
        EmulatorProvider.all().stream().map(provider -> provider.getClass().getName()).toList();
    try (InputStream in = Files.newInputStream(Path.of("target/classes/module-info.class"))) {
      assertThat(ModuleDescriptor.read(in).provides())
          .flatMap(ModuleDescriptor.Provides::providers)
          .containsExactlyInAnyOrderElementsOf(onClassPath);
    }
  }
}
