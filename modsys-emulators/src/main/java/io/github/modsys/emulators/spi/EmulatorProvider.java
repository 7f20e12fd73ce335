package io.github.modsys.emulators.spi;

import static java.util.stream.Collectors.joining;

import io.github.modsys.emulators.Emulator;
import io.github.modsys.spi.DeviceSpec;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** Creates the emulators of one model from text. Found by {@link ServiceLoader}. */
public interface EmulatorProvider {
  /** Returns the model in lower case, such as {@code p211}. */
  String model();

  /** Returns a help text of the model's options, one a line. */
  String help();

  /**
   * Creates an emulator that is on no bench yet.
   *
   * @throws IllegalArgumentException if the address or an option is wrong
   */
  Emulator create(DeviceSpec spec);

  /**
   * Returns the text of an emulator whose values keep changing, such as {@code p211@240,rate=100}.
   */
  default Optional<String> demo() {
    return Optional.empty();
  }

  /** Returns every provider that is installed, in order of model. */
  static List<EmulatorProvider> all() {
    return ServiceLoader.load(EmulatorProvider.class, EmulatorProvider.class.getClassLoader())
        .stream()
        .map(ServiceLoader.Provider::get)
        .sorted(Comparator.comparing(EmulatorProvider::model))
        .toList();
  }

  /**
   * Creates an emulator from text such as {@code p211@240,rate=100}.
   *
   * @throws IllegalArgumentException if the model is unknown, or the address or an option is wrong
   */
  static Emulator emulator(String text) {
    DeviceSpec spec = DeviceSpec.parse(text);
    List<EmulatorProvider> providers = all();
    for (EmulatorProvider provider : providers) {
      if (provider.model().equals(spec.model())) {
        return provider.create(spec);
      }
    }
    throw new IllegalArgumentException(
        "there is no emulator of \"%s\"; the models are: %s"
            .formatted(
                spec.model(),
                providers.stream().map(EmulatorProvider::model).collect(joining(", "))));
  }
}
