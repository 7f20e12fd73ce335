package io.github.modsys.emulators.junit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import io.github.modsys.Bus;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSystemsDevice;
import io.github.modsys.Point;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.Register;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.spi.RegisterView;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

class BenchExtensionTest {
  private static final String LAUNCHED = "modsys.samples";
  private static final String IF_LAUNCHED =
      "io.github.modsys.emulators.junit.BenchExtensionTest#isLaunched";
  private static final List<Bench> BENCHES = new ArrayList<>();

  private final SummaryGeneratingListener results = new SummaryGeneratingListener();

  @Test
  void eachTestHasItsOwnBenchAndOnlyAFailurePrintsTheTranscript() {
    String printed = launch(OneOfTwoFails.class);
    assertThat(results.getSummary().getTestsSucceededCount()).isOne();
    assertThat(results.getSummary().getFailures())
        .singleElement()
        .satisfies(failure -> assertThat(failure.getException()).hasMessage("as planned"));
    assertThat(printed)
        .contains("fails(VirtualLine) failed", "master    > 0B AD")
        .doesNotContain("60 0D");
    assertThat(BENCHES).hasSize(2).doesNotHaveDuplicates();
    assertThat(BENCHES).allMatch(bench -> bench.scheduler().isShutdown());
  }

  @Test
  void aConstructorIsToldWhereToAsk() {
    launch(AsksInItsConstructor.class);
    assertThat(results.getSummary().getFailures().get(0).getException())
        .hasMessageContaining("@BeforeEach");
  }

  @Test
  void anExceptionInAPollersListenerFailsTheTest() {
    launch(HasAFaultyListener.class);
    assertThat(results.getSummary().getFailures())
        .singleElement()
        .satisfies(failure -> assertThat(failure.getException()).hasMessage("a listener's bug"));
  }

  @Test
  void withoutTheExtensionSuchAnExceptionIsOnlyLogged() {
    Bench bench = new Bench();
    assertThat(pollWithAFaultyListener(bench, Bus.over(bench.line()))).hasSizeGreaterThan(1);
  }

  private static List<Reading> pollWithAFaultyListener(Bench bench, Bus bus) {
    List<Reading> readings = new ArrayList<>();
    try (Poller poller = new Poller()) {
      poller.addListener(
          reading -> {
            readings.add(reading);
            throw new NullPointerException("a listener's bug");
          });
      ModSystemsDevice absent =
          ModSystemsDevice.on(bus, 1, LineFormat.of(9600, LineFormat.Parity.ODD));
      Register<?, Boolean> input = Register.bit("input", 0, 0);
      poller.poll(
          new RegisterView(absent, "absent").flag(Point.Role.INPUT, input).build(),
          Duration.ofSeconds(1));
      bench.advance(Duration.ofSeconds(2));
    }
    return readings;
  }

  /** The samples fail on purpose, so they are tests only when this class launches them. */
  static boolean isLaunched(ExtensionContext context) {
    return context.getConfigurationParameter(LAUNCHED).isPresent();
  }

  private String launch(Class<?> sample) {
    BENCHES.clear();
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream before = System.err;
    System.setErr(new PrintStream(printed, true, UTF_8));
    try {
      LauncherFactory.create()
          .execute(
              LauncherDiscoveryRequestBuilder.request()
                  .selectors(selectClass(sample))
                  .configurationParameter(LAUNCHED, "true")
                  .build(),
              results);
    } finally {
      System.setErr(before);
    }
    return printed.toString(UTF_8);
  }

  @EnabledIf(IF_LAUNCHED)
  @ExtendWith(BenchExtension.class)
  static class OneOfTwoFails {
    @BeforeEach
    void begin(Bench bench, Bus bus) {
      BENCHES.add(bench);
      bench.advance(Duration.ofSeconds(1));
    }

    @Test
    void passes(Bench bench, VirtualLine line) {
      line.open();
      line.write(new byte[] {0x60, 0x0D});
      assertThat(bench.lines()).containsExactly(line);
      assertThat(bench.elapsed()).hasSeconds(1);
    }

    @Test
    void fails(VirtualLine line) {
      line.open();
      line.write(new byte[] {0x0B, (byte) 0xAD});
      throw new AssertionError("as planned");
    }
  }

  @EnabledIf(IF_LAUNCHED)
  @ExtendWith(BenchExtension.class)
  static class HasAFaultyListener {
    @Test
    void polls(Bench bench, Bus bus) {
      assertThat(pollWithAFaultyListener(bench, bus)).isNotEmpty();
    }
  }

  @EnabledIf(IF_LAUNCHED)
  @ExtendWith(BenchExtension.class)
  static class AsksInItsConstructor {
    private final Bench bench;

    AsksInItsConstructor(Bench bench) {
      this.bench = bench;
    }

    @Test
    void isNeverReached() {
      assertThat(bench).isNull();
    }
  }
}
