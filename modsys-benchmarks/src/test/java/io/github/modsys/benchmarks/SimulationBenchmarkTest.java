package io.github.modsys.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.Link;
import io.github.modsys.spi.Crc16;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class SimulationBenchmarkTest {
  @Test
  void aHundredThousandFaultyExchangesBreakNoPromise() {
    Map<String, Long> tally = SimulationBenchmark.run(100_000, link -> link);
    // Each fault has struck, each kind of outcome has occurred, and keys were left held.
    assertThat(tally)
        .hasSize(22)
        .allSatisfy((what, times) -> assertThat(times).as(what).isPositive());
    assertThat(tally.get("calls that succeeded")).isGreaterThan(3 * tally.get("calls that failed"));
  }

  @Test
  void withTheFenceTakenOutTheSameSimulationFindsAWrongValue() {
    assertThatThrownBy(
            () -> SimulationBenchmark.run(100_000, SimulationBenchmarkTest::withoutFence))
        .isInstanceOf(SimulationBenchmark.Violation.class)
        .hasMessageContaining("never held");
  }

  /** Answers the fence's reads and the identity on the spot, so that they flush nothing. */
  private static Link withoutFence(Link line) {
    Queue<byte[]> forged = new ArrayDeque<>();
    return (Link)
        Proxy.newProxyInstance(
            Link.class.getClassLoader(),
            new Class<?>[] {Link.class},
            (proxy, method, args) -> {
              if (method.getName().equals("write") && args[0] instanceof byte[] request) {
                byte[] reply = forge(request);
                if (reply.length > 0) {
                  forged.add(reply);
                  return null;
                }
              }
              if (method.getName().equals("read") && !forged.isEmpty()) {
                byte[] reply = forged.remove();
                System.arraycopy(reply, 0, args[0], 0, reply.length);
                return reply.length;
              }
              try {
                return method.invoke(line, args);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  private static byte[] forge(byte[] request) {
    if (request[1] == 0x03 && request[5] == 1) {
      return Crc16.append(new byte[] {request[0], 0x03, 2, 0, 0});
    }
    if (request[1] != 0x11) {
      return new byte[0];
    }
    byte[] identity = new byte[19];
    identity[0] = request[0];
    identity[1] = 0x11;
    identity[6] = (byte) (request[0] == 17 ? 0xC1 : 0x00);
    identity[7] = (byte) (request[0] == 17 ? 0x13 : 0x37);
    return Crc16.append(identity);
  }
}
