package io.github.modsys.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** A short run of what ListeningBenchmark runs at length. A wrong value ends a run. */
class ListeningSimulationTest {
  @Test
  void aCleanLineLosesNoExchange() {
    assertThat(ListeningSimulation.run(6_000, false, false).answered()).isEqualTo(6_000);
  }

  @Test
  void aFaultyLineGivesNoWrongValueAndStillManyRightOnes() {
    assertThat(ListeningSimulation.run(20_000, true, false).answered()).isGreaterThan(8_000);
    assertThat(ListeningSimulation.run(6_000, true, true).values()).isGreaterThan(500);
  }
}
