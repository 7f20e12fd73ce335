package io.github.modsys.emulators;

import io.github.modsys.emulators.P211Emulator.ResetBit;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.spi.DeviceSpec;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Creates a {@link P211Emulator} from text. Use it through {@link EmulatorProvider#emulator}. */
public final class P211EmulatorProvider implements EmulatorProvider {
  private static final List<String> OWN_OPTIONS =
      List.of(
          "rate",
          "preset1",
          "preset2",
          "count",
          "digits",
          "decimals",
          "resetbit",
          "keypress",
          "torn",
          "powerloss",
          "totaliser",
          "totaliserat");

  /** For {@link java.util.ServiceLoader}. */
  public P211EmulatorProvider() {}

  @Override
  public String model() {
    return "p211";
  }

  @Override
  public String help() {
    StringBuilder text =
        new StringBuilder(
            """
            rate=N      pulses a second at input A; with cont=1 an encoder, backwards if negative
            preset1=N   preset 1 (1000)
            preset2=N   preset 2 (1000)
            count=N     the count to start from
            totaliser=N the totaliser to start from
            totaliserat=0xN  an address at which the wire can read the totaliser (none)
            digits=N    the display's size, 4 or 6 (6)
            decimals=N  as ndec; presets, count, tara and sel2 are typed with that many decimals
            resetbit=W  whether key R's bit "stays" set or "clears" itself (stays)
            keypress=T  how long key R must be down before it acts, such as 200ms (0ms)
            torn=N      the count is read torn at every Nth carry of its low byte (0: never)
            powerloss=N how much older the count is after a power cut (0)
            """
                + ModSystemsOptions.HELP);
    P211Config factory = P211Config.factory();
    for (P211Parameter parameter : P211Parameter.values()) {
      text.append(
          "\n%-11s %s: %s (%s)"
              .formatted(
                  option(parameter) + "=N",
                  parameter.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                  factory.range(parameter),
                  factory.get(parameter)));
    }
    return text.toString();
  }

  @Override
  public Optional<String> demo() {
    return Optional.of("p211@240,rate=100,preset1=1000,preset2=800,func=2,trel=1,rsta=1");
  }

  @Override
  public Emulator create(DeviceSpec spec) {
    List<String> known = new ArrayList<>(OWN_OPTIONS);
    known.addAll(ModSystemsOptions.NAMES);
    for (P211Parameter parameter : P211Parameter.values()) {
      known.add(option(parameter));
    }
    spec.allowOnly(known);

    SpecNumbers numbers = new SpecNumbers(spec);
    P211Config config = configOf(spec, numbers);
    P211Emulator fake = new P211Emulator(config);
    Optional<Integer> preset2 = length(numbers, "preset2", config);
    if (preset2.isPresent() && config.get(P211Parameter.LOCK_PRESET_2).signum() == 1) {
      throw new IllegalArgumentException("with bls2=1, preset 2 is given as sel2, not as preset2");
    }
    fake.beginWith(
        length(numbers, "preset1", config).orElse(fake.preset1()), preset2.orElse(fake.preset2()));
    numbers
        .digits("count", config.shownDecimals(), Integer.MIN_VALUE, Integer.MAX_VALUE)
        .ifPresent(fake::setCount);
    spec.intOption("totaliser", 0, 999_999_999).ifPresent(fake::setTotaliser);
    spec.intOption("totaliserat", 0, 0xFFFC).ifPresent(fake::showTotaliserAt);
    ModSystemsOptions.apply(spec, fake);
    ModSystemsOptions.matching(spec, "resetbit", "stays|clears", "stays or clears")
        .filter("clears"::equals)
        .ifPresent(clears -> fake.setResetBit(ResetBit.CLEARS_ITSELF));
    ModSystemsOptions.matching(spec, "keypress", "(1?[0-9]{1,3}|2000)ms", "from 0ms to 2000ms")
        .map(text -> Duration.ofMillis(Integer.parseInt(text.replace("ms", ""))))
        .ifPresent(fake::setKeyPressTime);
    spec.intOption("torn", 0, 1_000_000).ifPresent(fake::setTornCarries);
    numbers.digits("powerloss", config.shownDecimals(), 0, 1_000_000).ifPresent(fake::setPowerLoss);

    boolean quadrature = config.get(P211Parameter.COUNTING_MODE).intValue() == 1;
    numbers
        .rate(quadrature ? -fake.topSpeed() : 0, fake.topSpeed())
        .ifPresent(rate -> fake.whenAttached(() -> feed(fake, quadrature, rate)));
    return fake;
  }

  private static void feed(P211Emulator fake, boolean quadrature, double rate) {
    if (quadrature) {
      Encoder encoder = new Encoder(1_000);
      encoder.attachTo(fake.timeline());
      encoder.a().drives(fake.inputA());
      encoder.b().drives(fake.inputB());
      encoder.run(rate);
    } else {
      fake.inputA().run(rate);
    }
  }

  private static P211Config configOf(DeviceSpec spec, SpecNumbers numbers) {
    P211Config config = P211Config.factory().withDigits(spec.intOption("digits", 4, 6).orElse(6));
    if (spec.address(1, 255).isPresent()) {
      config = config.with(P211Parameter.ADDRESS, spec.address().getAsInt());
      refuseBoth(spec, "nap", "the address after @");
    }
    if (spec.option("decimals").isPresent()) {
      int decimals = spec.intOption("decimals", 0, config.digits() - 1).getAsInt();
      config = config.with(P211Parameter.DECIMALS, decimals);
      refuseBoth(spec, "ndec", "option decimals");
    }
    // The decimals come before the two lengths in the panel's order.
    for (P211Parameter parameter : P211Parameter.values()) {
      Optional<BigDecimal> value =
          parameter == P211Parameter.TARE || parameter == P211Parameter.LOCKED_PRESET_2
              ? length(numbers, option(parameter), config).map(BigDecimal::new)
              : numbers.exact(option(parameter));
      if (value.isPresent()) {
        config = config.with(parameter, value.get());
      }
    }
    return config;
  }

  private static void refuseBoth(DeviceSpec spec, String option, String other) {
    if (spec.option(option).isPresent()) {
      throw new IllegalArgumentException(
          "option " + option + " of p211 says the same as " + other + ": give only one of them");
    }
  }

  private static Optional<Integer> length(SpecNumbers numbers, String name, P211Config config) {
    return numbers.digits(
        name,
        config.shownDecimals(),
        config.min(P211Parameter.TARE).intValue(),
        config.max(P211Parameter.TARE).intValue());
  }

  private static String option(P211Parameter parameter) {
    return parameter.mnemonic().replace(" ", "").toLowerCase(Locale.ROOT);
  }
}
