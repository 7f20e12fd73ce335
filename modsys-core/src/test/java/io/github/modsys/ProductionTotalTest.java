package io.github.modsys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

@SuppressWarnings("deprecation") // Programs of earlier releases still use it.
class ProductionTotalTest {
  private static final String FORMAT_1 =
      "modsys-total 1 up start=0 speed=100 total=70 missed=80 resets=1 doubts=0 last=20"
          + " at=2026-01-01T00:00:02.700Z end";

  private Instant now = Instant.parse("2026-01-01T00:00:00Z");

  /** Readings are 0.9 s apart, so at 100 a second the count can move 100 between two. */
  private List<ProductionTotal.Step> feed(ProductionTotal total, int... counts) {
    return Arrays.stream(counts)
        .mapToObj(count -> total.add(count, now = now.plusMillis(900)))
        .toList();
  }

  @Test
  void aResetKeepsTheTotalAndBoundsWhatWasMissed() {
    ProductionTotal total = ProductionTotal.countingUpFrom(0, 100);
    assertThat(feed(total, 500, 550, 20))
        .containsExactly(
            ProductionTotal.Step.FIRST, ProductionTotal.Step.COUNTED, ProductionTotal.Step.RESET);
    assertThat(total).hasToString("70 counted, at most 80 more missed (1 resets, 0 doubts)");
    assertThat(total.save()).isEqualTo(FORMAT_1);
  }

  @Test
  void aCounterThatCountsDownIsResetUpwards() {
    ProductionTotal total = ProductionTotal.countingDownFrom(1_000, 100);
    assertThat(feed(total, 90, 10, 970))
        .containsExactly(
            ProductionTotal.Step.FIRST, ProductionTotal.Step.COUNTED, ProductionTotal.Step.RESET);
    assertThat(total.total()).isEqualTo(110);
  }

  @Test
  void aCountThatAResetCouldHideBehindIsUnsure() {
    ProductionTotal total = ProductionTotal.countingUpFrom(0, 100);
    assertThat(feed(total, 10, 10, 60, 150))
        .containsExactly(
            ProductionTotal.Step.FIRST,
            ProductionTotal.Step.UNSURE,
            ProductionTotal.Step.UNSURE,
            ProductionTotal.Step.COUNTED);
    assertThat(total.total()).isEqualTo(140);
    assertThat(total.mostMissed()).isEqualTo(150);
  }

  @Test
  void aCountThatTremblesNearItsStartMakesNothing() {
    ProductionTotal total = ProductionTotal.countingUpFrom(0, 500);
    feed(total, 69, 68, 69);
    assertThat(total.total()).isZero();
    ProductionTotal hour = ProductionTotal.countingUpFrom(0, 500);
    for (int poll = 0; poll <= 18_000; poll++) {
      hour.add(100 + poll % 2, now.plusMillis(200L * poll));
    }
    assertThat(hour.total()).isZero();
  }

  @Test
  void aLateReplyLosesNothing() {
    ProductionTotal total = ProductionTotal.countingUpFrom(0, 500);
    total.add(1_000, now);
    total.add(1_087, now.plusMillis(450));
    total.add(1_287, now.plusMillis(640));
    assertThat(total).hasToString("287 counted, at most 0 more missed (0 resets, 0 doubts)");
  }

  @Test
  void aClockThatIsSetBackLosesNothing() {
    ProductionTotal total = ProductionTotal.countingUpFrom(0, 500);
    total.add(10_000, now);
    total.add(10_450, now.plusSeconds(1));
    assertThat(total.add(10_900, now)).isEqualTo(ProductionTotal.Step.UNSURE);
    assertThat(total.total()).isEqualTo(900);
  }

  @Test
  void aCycleAsLongAsThePeriodIsInDoubt() {
    ProductionTotal total = ProductionTotal.countingUpFrom(0, 500);
    for (int poll = 0; poll <= 3_000; poll++) {
      total.add(40, now.plusMillis(200L * poll));
    }
    assertThat(total.total()).isZero();
    assertThat(total.mostMissed()).isGreaterThanOrEqualTo(300_000);
  }

  @Test
  void aJumpBeyondTheTopSpeedAddsNothingAndTremblingAddsUpToNothing() {
    ProductionTotal total = ProductionTotal.countingUpFrom(0, 100);
    assertThat(feed(total, 500, 9_000, 8_999, 9_000, 4_000))
        .containsExactly(
            ProductionTotal.Step.FIRST,
            ProductionTotal.Step.UNSURE,
            ProductionTotal.Step.UNSURE,
            ProductionTotal.Step.COUNTED,
            ProductionTotal.Step.UNSURE);
    assertThat(total.total()).isZero();
  }

  @Test
  void format1IsRestoredWholeAndTheTimeSinceIsAGap() {
    ProductionTotal total = ProductionTotal.restore("\uFEFF" + FORMAT_1 + "\r\n");
    assertThat(total.save()).isEqualTo(FORMAT_1);
    assertThat(total.add(20, now.plusSeconds(3_600))).isEqualTo(ProductionTotal.Step.UNSURE);
    String unused = ProductionTotal.countingDownFrom(-5, 1).save();
    assertThat(ProductionTotal.restore(unused).save()).isEqualTo(unused);
  }

  @Test
  void noPartOfASavedTotalIsTakenForTheWhole() {
    for (int length = 0; length < FORMAT_1.length(); length++) {
      String cut = FORMAT_1.substring(0, length);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> ProductionTotal.restore(cut))
          .withMessageContaining("not a whole production total");
    }
  }

  @Property(seed = "1", tries = 200)
  void theTrueProductionLiesWithinTheBounds(@ForAll long seed) {
    Random random = new Random(seed);
    ProductionTotal total = ProductionTotal.countingUpFrom(0, 100);
    total.add(0, now);
    int count = 0;
    long produced = 0;
    for (int reading = 0; reading < 200; reading++) {
      int ticks = 1 + random.nextInt(300);
      for (int tick = 0; tick < ticks; tick++) {
        now = now.plusMillis(10);
        count = random.nextInt(400) == 0 ? 0 : count;
        int pulse = random.nextInt(2);
        count += pulse;
        produced += pulse;
      }
      total.add(count, now);
      assertThat(produced).isBetween(total.total(), total.total() + total.mostMissed());
    }
  }
}
