package io.github.modsys.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.benchmarks.WeekBenchmark.Shift;
import io.github.modsys.benchmarks.plantlife.Kind;
import io.github.modsys.benchmarks.plantlife.Life;
import io.github.modsys.benchmarks.plantlife.Life.Scene;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Short runs of the two benchmarks that compare a production with the truth. */
class PlantLifeTest {
  @Test
  void theTruthIsWithinTheBoundsUnlessAnAssumptionIsBroken() {
    List<Scene> scenes =
        LongStream.range(0, 140).mapToObj(Life::run).flatMap(List::stream).toList();
    List<Scene> plain = scenes.stream().filter(scene -> scene.broken().isEmpty()).toList();

    assertThat(plain).hasSizeGreaterThan(scenes.size() / 2).noneMatch(Scene::outside);
    assertThat(plain.stream().filter(Scene::exact).map(Scene::kind)).contains(Kind.values());
    assertThat(scenes).as("the model does break the assumptions").anyMatch(Scene::outside);
  }

  @Test
  void shortDaysOfAWinderAreExact() {
    assertThat(WeekBenchmark.run(0, 2, Duration.ofMinutes(20)))
        .allMatch(shift -> shift.counted().isExact() && shift.holdsTheTruth())
        .extracting(Shift::distrusted)
        .contains(1);
  }
}
