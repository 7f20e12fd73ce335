package io.github.modsys.benchmarks.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.benchmarks.search.DriverStates.Event;
import io.github.modsys.benchmarks.search.DriverStates.Hears;
import java.util.function.BiFunction;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SearchTest {
  /** Each bus whose script ends warns that its port is lost. */
  private static final Logger WARNINGS = Logger.getLogger("io.github.modsys");

  private static final BiFunction<Frame, Event, Event> UNCHANGED = (request, heard) -> heard;

  @BeforeAll
  static void silenceTheBuses() {
    WARNINGS.setLevel(Level.OFF);
  }

  @AfterAll
  static void hearThemAgain() {
    WARNINGS.setLevel(null);
  }

  static Stream<Arguments> driversAndLinks() {
    return Subjects.all().stream()
        .flatMap(subject -> Stream.of(Arguments.of(subject, false), Arguments.of(subject, true)));
  }

  @ParameterizedTest
  @MethodSource("driversAndLinks")
  void noSequenceOfFiveRequestsBreaksAPromise(Subject<?, ?> subject, boolean behindGateway) {
    // Every request has at least nine outcomes.
    assertThat(Search.run(subject, behindGateway, 5).sequences()).isGreaterThan(9 * 9 * 9 * 9 * 9);
  }

  @ParameterizedTest
  @MethodSource("driversAndLinks")
  void mergingEqualStatesLosesNoSequence(Subject<?, ?> subject, boolean behindGateway) {
    int depth = Integer.getInteger("unmergedDepth", 2);
    Search.Setup unmerged = new Search.Setup(behindGateway, false, true, UNCHANGED);

    assertThat(Search.run(subject, behindGateway, depth).sequences())
        .isEqualTo(Search.run(subject, unmerged, depth).sequences());
  }

  @Test
  void ifAGatewaysExceptionClosesTheFencesFirstStepItFindsAWrongValue() {
    // Only the fence reads a single register, and to the fence any data closes that step.
    BiFunction<Frame, Event, Event> closesTheStep =
        (request, heard) ->
            request.hex().matches("0303....0001") && isGateways(heard, request)
                ? new Hears(new Frame("0303020000"))
                : heard;

    assertThatThrownBy(() -> searchP211(new Search.Setup(true, true, true, closesTheStep)))
        .hasMessageContainingAll("a wrong value", "GATEWAY_EXCEPTION_06");
  }

  @Test
  void ifAGatewaysExceptionPassesForARefusalItFindsAFalseNothingChanged() {
    BiFunction<Frame, Event, Event> refuses =
        (request, heard) -> isGateways(heard, request) ? new Hears(request.exception(2)) : heard;

    assertThatThrownBy(() -> searchP211(new Search.Setup(true, true, true, refuses)))
        .hasMessageContainingAll("a false \"nothing changed\"", "GATEWAY_EXCEPTION_06");
  }

  /** This is the limit that the page on reliability states. */
  @Test
  void ifANewBusMeetsAMarkerAndAValueOfTheOldOneItFindsAWrongValue() {
    assertThatThrownBy(() -> searchP211(new Search.Setup(false, true, false, UNCHANGED)))
        .hasMessageContainingAll("a wrong value", "NEW_BUS");
  }

  private static void searchP211(Search.Setup setup) {
    Search.run(Subjects.p211(true), setup, 5);
  }

  /** In the search, the device never sends exception 06. */
  private static boolean isGateways(Event heard, Frame request) {
    return heard.equals(new Hears(request.exception(6)));
  }
}
