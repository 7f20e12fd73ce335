package io.github.modsys.benchmarks.search;

import com.ghgande.j2mod.modbus.ModbusException;
import io.github.modsys.Bus;
import io.github.modsys.ModSysException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.link.ModbusTcpLink;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The states of the real driver and bus. Each step is played on them once, and then remembered.
 *
 * <p>Between two calls, a state is all that the bus remembers. Within a call it also holds the
 * place in the code, and what the local variables depend on: the requests that the call has sent,
 * and the replies that it took.
 */
final class DriverStates<D> {
  /** What happens to the driver next. */
  sealed interface Event {}

  record Begins(int call) implements Event {}

  record Hears(Frame reply) implements Event {}

  enum NoReply implements Event {
    SILENCE,
    INTERRUPT
  }

  /** How a call ended. */
  sealed interface Ending {}

  record Returned(long value) implements Ending {}

  record Failed(boolean outcomeUnknown, String message) implements Ending {}

  /** What follows an event: the next state, after some time, and the call's end if it came. */
  record Step(State state, long nanos, @Nullable Ending ending) {}

  static final class State {
    /** The request that has just been sent, or null between two calls. */
    final @Nullable Frame request;

    final int call;
    private final List<Event> way;
    private final Map<Event, Step> steps = new HashMap<>();

    private State(@Nullable Frame request, int call, List<Event> way) {
      this.request = request;
      this.call = call;
      this.way = way;
    }
  }

  private static final StackWalker STACK = StackWalker.getInstance();

  final State newBus = new State(null, 0, List.of());

  private final Subject<?, D> subject;
  private final Search.Setup setup;
  private final Map<String, State> states = new HashMap<>();
  private int played;

  DriverStates(Subject<?, D> subject, Search.Setup setup) {
    this.subject = subject;
    this.setup = setup;
  }

  int stepsPlayed() {
    return played;
  }

  Step step(State from, Event event) {
    Step step = from.steps.get(event);
    if (step == null) {
      List<Event> way = new ArrayList<>(from.way);
      way.add(event);
      step = new Replay(way).toItsEnd();
      from.steps.put(event, step);
      played++;
    }
    return step;
  }

  /** The same request can serve the fence or the call itself. */
  private static String placeInCode(Stream<StackWalker.StackFrame> frames) {
    return frames
        .takeWhile(frame -> !frame.getClassName().equals(Search.class.getName()))
        .map(frame -> " " + frame.getByteCodeIndex())
        .collect(Collectors.joining());
  }

  /** Plays events on a new bus, and notes where the last one leads. */
  private final class Replay {
    private final List<Event> way;
    private final Iterator<Event> events;
    private final ScriptedLink link = new ScriptedLink(setup.behindGateway(), this::onRequest);
    private final Bus bus = Bus.over(setup.behindGateway() ? new ModbusTcpLink(link) : link);
    private final StringBuilder callSoFar = new StringBuilder();
    private int call;
    private @Nullable Event latest;
    private long latestAt;
    private long failedTries;
    private @Nullable Step end;

    Replay(List<Event> way) {
      this.way = way;
      this.events = way.iterator();
    }

    Step toItsEnd() {
      D driver = subject.driver.apply(bus);
      Ending ending = null;
      while (events.hasNext()) {
        call = ((Begins) nextEvent()).call();
        callSoFar.setLength(0);
        ending = makeCall(driver);
      }
      return end != null ? end : new Step(state(null, ""), link.nanoTime() - latestAt, ending);
    }

    private Ending makeCall(D driver) {
      try {
        return new Returned(subject.calls.get(call).run().from(driver));
      } catch (ModSysException | ModbusException e) {
        Throwable failure = e instanceof ModbusException ? e.getCause() : e;
        return new Failed(failure instanceof OutcomeUnknownException, String.valueOf(e));
      } finally {
        Thread.interrupted();
      }
    }

    /** Returns null once the events are used up, which makes the link fail and the call end. */
    private @Nullable Event onRequest(Frame request) {
      long failedBefore = failedTries;
      failedTries =
          bus.statistics().values().stream().mapToLong(it -> it.timeouts() + it.badFrames()).sum();
      boolean wasTaken = failedTries == failedBefore || latest instanceof Begins;
      callSoFar.append(wasTaken ? Objects.requireNonNull(latest) : "failed").append(request.hex());
      if (events.hasNext()) {
        return setup.sabotage().apply(request, nextEvent());
      }
      String inCall = callSoFar + STACK.walk(DriverStates::placeInCode);
      end = new Step(state(request, inCall), link.nanoTime() - latestAt, null);
      return null;
    }

    private Event nextEvent() {
      latest = events.next();
      latestAt = link.nanoTime();
      return latest;
    }

    private State state(@Nullable Frame request, String inCall) {
      State state = new State(request, call, way);
      return setup.merges()
          ? states.computeIfAbsent(inCall + BusState.of(bus, link.nanoTime()), unused -> state)
          : state;
    }
  }
}
