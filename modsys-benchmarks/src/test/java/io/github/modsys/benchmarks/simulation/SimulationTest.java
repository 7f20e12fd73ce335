package io.github.modsys.benchmarks.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.card24ed.Card24ed;
import io.github.modsys.ce2ar00.Ce2ar00;
import io.github.modsys.link.ForwardingLink;
import io.github.modsys.spi.Crc16;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.function.UnaryOperator;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulationTest {
  /** Each bus that is killed with key R held warns of that. */
  private static final Logger WARNINGS = Logger.getLogger("io.github.modsys");

  @BeforeAll
  static void silenceTheBuses() {
    WARNINGS.setLevel(Level.OFF);
  }

  @AfterAll
  static void hearThemAgain() {
    WARNINGS.setLevel(null);
  }

  @ParameterizedTest
  @EnumSource
  void faultyExchangesBreakNoPromise(Scenario scenario) {
    Tally tally = Simulation.run(scenario, 0, 12_000);

    assertThat(tally.faults())
        .containsKeys("interrupted call", "late reply", "unplugged")
        .allSatisfy((fault, strikes) -> assertThat(strikes).as(fault).isPositive());
    assertThat(tally.faults().containsKey("a gateway's own exception"))
        .isEqualTo(scenario.name().contains("GATEWAY"));
    assertThat(tally.calls(Outcome.UNKNOWN)).isPositive();
    assertThat(tally.calls(Outcome.FAILED)).isPositive().isLessThan(tally.calls(Outcome.SUCCEEDED));
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "MODSYSTEMS",
        "MODSYSTEMS_WITHOUT_IDENTITY",
        "RFC_2217",
        "GATEWAY",
        "GATEWAY_WITHOUT_IDENTITY"
      })
  void withoutTheFenceItFindsAWrongValue(Scenario scenario) {
    assertFinds(scenario, wrapping(ForgedFence::new), "never held");
  }

  @Test
  void withNoAllowanceForAnAdapterItFindsAWrongValueOfA24ed() {
    Sabotage noLatency =
        new Sabotage() {
          @Override
          public Card24ed.Builder card(Card24ed.Builder builder) {
            return builder.latency(Duration.ZERO);
          }
        };
    assertFinds(Scenario.CARDS, noLatency, "never held");
  }

  @ParameterizedTest
  @EnumSource(names = {"CARDS", "CE2AR00_THREE_CHARACTERS", "CE2AR00_ONE_CHARACTER", "BRIDGED"})
  void withNoQuietAfterAnInterruptItFindsAWrongValue(Scenario scenario) {
    assertFinds(scenario, wrapping(link -> new SkippedQuiet(link, Cut.INTERRUPT)), "never held");
  }

  @ParameterizedTest
  @EnumSource(names = {"CARDS", "CE2AR00_THREE_CHARACTERS", "CE2AR00_ONE_CHARACTER", "BRIDGED"})
  void withNoQuietAfterAPortErrorItFindsAWrongValue(Scenario scenario) {
    assertFinds(scenario, wrapping(link -> new SkippedQuiet(link, Cut.PORT_ERROR)), "never held");
  }

  @Test
  void withNoQuietAfterAnOrderItFindsALostOrder() {
    assertFinds(
        Scenario.CE2AR00_THREE_CHARACTERS,
        changing(it -> it.orderTime(Duration.ZERO)),
        "lost the order");
  }

  @Test
  void withNoDoubtOfAPresetOnDisplayItFindsAWrongValue() {
    assertFinds(
        Scenario.CE2AR00_THREE_CHARACTERS,
        changing(it -> it.presetShown(Duration.ZERO)),
        "never held");
  }

  /** A sabotage may break other promises too, so seeds are tried until one breaks this one. */
  private static void assertFinds(Scenario scenario, Sabotage sabotage, String what) {
    boolean found =
        LongStream.range(0, 200)
            .mapToObj(seed -> catchThrowable(() -> Simulation.run(scenario, seed, 1, sabotage)))
            .anyMatch(
                thrown ->
                    thrown != null
                        && thrown.getCause() instanceof Violation broken
                        && broken.getMessage().contains(what));
    assertThat(found).as("one of 200 seeds finds \"%s\"", what).isTrue();
  }

  private static Sabotage wrapping(UnaryOperator<Link> wrapper) {
    return new Sabotage() {
      @Override
      public Link link(Link link) {
        return wrapper.apply(link);
      }
    };
  }

  private static Sabotage changing(UnaryOperator<Ce2ar00.Builder> change) {
    return new Sabotage() {
      @Override
      public Ce2ar00.Builder metreCounter(Ce2ar00.Builder builder) {
        return change.apply(builder);
      }
    };
  }

  /** Answers the fence's requests on the spot, so that they flush nothing. */
  private static final class ForgedFence extends ForwardingLink {
    private final Queue<byte[]> forged = new ArrayDeque<>();
    private int requests;

    ForgedFence(Link link) {
      super(link);
    }

    @Override
    public void write(byte[] request) {
      boolean harmlessRead = request[1] == 0x03 && (request[3] & 0xF0) == 0xD0;
      if (requests++ < 3) {
        inner.write(request); // From these the bus learns whether the adapter echoes.
      } else if (request[1] == 0x11) {
        byte[] identity = Arrays.copyOf(Arrays.copyOf(request, 2), 19);
        identity[6] = (byte) (request[0] == 17 ? 0xC1 : 0x00);
        identity[7] = (byte) (request[0] == 17 ? 0x13 : 0x37);
        forged.add(Crc16.append(identity));
      } else if (harmlessRead && (request[5] == 1 || request[5] == 5)) {
        byte[] head = {request[0], 0x03, (byte) (2 * request[5])};
        forged.add(Crc16.append(Arrays.copyOf(head, 3 + head[2])));
      } else {
        inner.write(request);
      }
    }

    @Override
    public int read(byte[] into, long deadline) throws InterruptedException {
      if (forged.isEmpty()) {
        return inner.read(into, deadline);
      }
      byte[] reply = forged.remove();
      System.arraycopy(reply, 0, into, 0, reply.length);
      return reply.length;
    }
  }

  private enum Cut {
    INTERRUPT,
    PORT_ERROR
  }

  /** Makes a minute seem to pass after a call that was cut short, which skips its quiet time. */
  private static final class SkippedQuiet extends ForwardingLink {
    private final Cut cut;
    private boolean portFailed;
    private boolean afterOrder;
    private long ahead;

    SkippedQuiet(Link link, Cut cut) {
      super(link);
      this.cut = cut;
    }

    @Override
    public void write(byte[] request) {
      // The quiet after a CE2AR00's order is another cure, which stays in.
      afterOrder = new String(request, StandardCharsets.US_ASCII).matches("(?s)\\x02?[ABC].*");
      inner.write(request);
    }

    @Override
    public void leave() {
      boolean wasCut = cut == Cut.PORT_ERROR ? portFailed : Thread.currentThread().isInterrupted();
      portFailed = false;
      if (wasCut && !afterOrder) {
        ahead += Duration.ofMinutes(1).toNanos();
      }
      inner.leave();
    }

    @Override
    public long nanoTime() {
      return inner.nanoTime() + ahead;
    }

    @Override
    public int read(byte[] into, long deadline) throws InterruptedException {
      try {
        return inner.read(into, deadline - ahead);
      } catch (PortException e) {
        portFailed = true;
        throw e;
      }
    }

    @Override
    public void sleepUntil(long deadline) throws InterruptedException {
      inner.sleepUntil(deadline - ahead);
    }
  }
}
