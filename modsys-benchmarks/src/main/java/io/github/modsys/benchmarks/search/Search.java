package io.github.modsys.benchmarks.search;

import io.github.modsys.benchmarks.search.DriverStates.Begins;
import io.github.modsys.benchmarks.search.DriverStates.Ending;
import io.github.modsys.benchmarks.search.DriverStates.Event;
import io.github.modsys.benchmarks.search.DriverStates.Failed;
import io.github.modsys.benchmarks.search.DriverStates.Hears;
import io.github.modsys.benchmarks.search.DriverStates.NoReply;
import io.github.modsys.benchmarks.search.DriverStates.Returned;
import io.github.modsys.benchmarks.search.Subject.Kind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Tries every call, and every {@link Outcome} of every request, up to a number of requests.
 *
 * <p>A state is that of the driver, that of the device, and the replies on their way between them.
 * Sequences that lead to the same state are followed only once.
 */
public final class Search {
  /**
   * What a search has covered.
   *
   * @param sequences how many different sequences of calls and outcomes have the full depth
   * @param stepsPlayed how many different steps of the real driver they consist of
   */
  public record Result(long sequences, int stepsPlayed) {}

  /**
   * How to search.
   *
   * @param merges false plays every sequence on the driver, to show whether merging loses any
   * @param onlyLastReplySurvives false lets a new bus meet all replies to the bus before it
   * @param sabotage is given a request, and changes what the driver hears after it
   */
  record Setup(
      boolean behindGateway,
      boolean merges,
      boolean onlyLastReplySurvives,
      BiFunction<Frame, Event, Event> sabotage) {}

  /** A reply on its way. Its age counts only for a driver that has no fence. */
  private record Waiting(Frame reply, long age) {}

  private record State(DriverStates.State driver, DeviceStates.State device, List<Waiting> line) {}

  /** The calls, requests and outcomes that lead to a state. */
  private record Story(@Nullable Story before, Object latest) {
    @Override
    public String toString() {
      return before == null ? latest.toString() : before + ", " + latest;
    }
  }

  /** How many sequences lead to a state, and one of them. */
  private record Arrivals(long sequences, Story story) {
    Arrivals plus(Arrivals more) {
      return new Arrivals(Math.addExact(sequences, more.sequences), story);
    }
  }

  private final Subject<?, ?> subject;
  private final Setup setup;
  private final DriverStates<?> drivers;
  private final DeviceStates<?> devices;

  private Search(Subject<?, ?> subject, Setup setup) {
    this.subject = subject;
    this.setup = setup;
    drivers = new DriverStates<>(subject, setup);
    devices = new DeviceStates<>(subject);
  }

  /**
   * Searches to a depth, which is a number of requests.
   *
   * @throws AssertionError at the first broken promise, with the calls and outcomes that led to it
   */
  public static Result run(Subject<?, ?> subject, boolean behindGateway, int depth) {
    return run(subject, new Setup(behindGateway, true, true, (request, heard) -> heard), depth);
  }

  static Result run(Subject<?, ?> subject, Setup setup, int depth) {
    return new Search(subject, setup).toDepth(depth);
  }

  private Result toDepth(int depth) {
    State first = new State(drivers.newBus, devices.first(), List.of());
    Story start = new Story(null, setup.behindGateway ? "a bus to a gateway" : "a bus on a wire");
    Map<State, Arrivals> layer = Map.of(first, new Arrivals(1, start));
    for (int requests = 0; requests < depth; requests++) {
      Map<State, Arrivals> next = new LinkedHashMap<>();
      layer.forEach((state, arrivals) -> addOneRequest(state, arrivals, next));
      layer = next;
    }
    layer.forEach((state, arrivals) -> finishAndReadEveryValue(state, arrivals.story));
    long sequences = layer.values().stream().reduce(Arrivals::plus).orElseThrow().sequences;
    return new Result(sequences, drivers.stepsPlayed());
  }

  private void addOneRequest(State state, Arrivals arrivals, Map<State, Arrivals> next) {
    if (state.driver.request == null) {
      for (int call = 0; call < subject.calls.size(); call++) {
        Story story = new Story(arrivals.story, subject.calls.get(call).name());
        addOneRequest(beginCall(state, call, story), new Arrivals(arrivals.sequences, story), next);
      }
      return;
    }
    Story sent = new Story(arrivals.story, state.driver.request.hex());
    for (Outcome outcome : Outcome.values()) {
      if (outcome.isPossible(setup.behindGateway, !state.line.isEmpty())) {
        Story story = new Story(sent, outcome);
        Arrivals more = new Arrivals(arrivals.sequences, story);
        next.merge(after(state, outcome, story), more, Arrivals::plus);
      }
    }
  }

  /** Shows a wrong value that a sequence has only prepared. */
  private void finishAndReadEveryValue(State from, Story before) {
    Story story = new Story(before, "and the rest ANSWERED");
    State state = finishCall(from, story);
    for (int call = 0; call < subject.calls.size(); call++) {
      if (subject.calls.get(call).kind() == Kind.READ) {
        story = new Story(story, subject.calls.get(call).name());
        state = finishCall(beginCall(state, call, story), story);
      }
    }
  }

  private State finishCall(State from, Story story) {
    State state = from;
    while (state.driver.request != null) {
      state = after(state, Outcome.ANSWERED, story);
    }
    return state;
  }

  private State beginCall(State from, int call, Story story) {
    DriverStates.Step step = drivers.step(from.driver, new Begins(call));
    require(step.ending() == null, "up before it sent anything", story);
    return new State(step.state(), devices.beginCall(from.device), aged(from.line, step, false));
  }

  private State after(State from, Outcome outcome, Story story) {
    Frame request = Objects.requireNonNull(from.driver.request);
    DeviceStates.State device = from.device;
    List<Waiting> line = new ArrayList<>(from.line);
    switch (outcome) {
      case REQUEST_LOST, REQUEST_LOST_AND_OLD_REPLY_ARRIVES -> {}
      case DEVICE_EXCEPTION_02, DEVICE_EXCEPTION_DELAYED ->
          line.add(new Waiting(request.exception(2), 0));
      case DEVICE_EXCEPTION_04 -> line.add(new Waiting(request.exception(4), 0));
      default -> {
        DeviceStates.Answer answer = devices.answer(device, request);
        device = answer.state();
        if (outcome != Outcome.REPLY_LOST) {
          line.add(new Waiting(answer.reply(), 0));
        }
      }
    }
    if (outcome == Outcome.CAUGHT_UP
        || (outcome == Outcome.NEW_BUS && setup.onlyLastReplySurvives)) {
      line.subList(0, line.size() - 1).clear();
    }
    if (outcome == Outcome.NEW_BUS) {
      // Without a fence, a program must let the longest delay pass before it starts.
      DriverStates.Step restart = new DriverStates.Step(drivers.newBus, subject.longestDelay, null);
      return new State(drivers.newBus, device, aged(line, restart, false));
    }
    DriverStates.Step step = drivers.step(from.driver, takeWhatArrives(request, outcome, line));
    if (step.ending() != null) {
      check(from.driver.call, step.ending(), device.facts, story);
      device = devices.beginCall(device);
    }
    return new State(step.state(), device, aged(line, step, request.equals(step.state().request)));
  }

  private static Event takeWhatArrives(Frame request, Outcome outcome, List<Waiting> line) {
    return switch (outcome) {
      case REQUEST_LOST, REPLY_LOST, REPLY_DELAYED, DEVICE_EXCEPTION_DELAYED -> NoReply.SILENCE;
      case GATEWAY_EXCEPTION_04 -> new Hears(request.exception(4));
      case GATEWAY_EXCEPTION_06 -> new Hears(request.exception(6));
      case INTERRUPT -> NoReply.INTERRUPT;
      default -> new Hears(line.remove(0).reply);
    };
  }

  /** A reply stays true only while its own request is repeated. Any other gets a wrong value. */
  private List<Waiting> aged(List<Waiting> line, DriverStates.Step step, boolean isRepeated) {
    List<Waiting> left = new ArrayList<>(line.size());
    for (Waiting waiting : line) {
      long age = subject.longestDelay == 0 ? 0 : waiting.age + step.nanos();
      if (age == 0 || age < subject.longestDelay) {
        left.add(new Waiting(isRepeated ? waiting.reply : waiting.reply.outdated(), age));
      }
    }
    return left;
  }

  private void check(int place, Ending ending, DeviceStates.Facts device, Story story) {
    Subject.Call<?, ?> call = subject.calls.get(place);
    long changes = device.changes().get(place);
    require(changes <= 1, "the same change twice", story);
    if (ending instanceof Returned returned) {
      require(device.held().get(call.value()).contains(returned.value()), "a wrong value", story);
      // A key that was left held cannot be pressed again.
      boolean excused = call.kind() == Kind.RESET && device.keyHeldAtStart();
      require(call.kind() == Kind.READ || changes == 1 || excused, "a false success", story);
    } else if (ending instanceof Failed failed && !failed.outcomeUnknown() && changes > 0) {
      require(false, "a false \"nothing changed\" (" + failed.message() + ")", story);
    }
  }

  private void require(boolean holds, String otherwise, Story story) {
    if (!holds) {
      throw new AssertionError(subject + " gave " + otherwise + " after: " + story);
    }
  }
}
