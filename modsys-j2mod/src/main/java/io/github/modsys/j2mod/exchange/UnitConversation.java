package io.github.modsys.j2mod.exchange;

import com.ghgande.j2mod.modbus.msg.ExceptionResponse;
import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import io.github.modsys.BadReplyException;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.exchange.Tries;
import io.github.modsys.rtu.ExceptionCode;
import io.github.modsys.rtu.FenceStep;
import io.github.modsys.rtu.RtuExchange;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One turn with a standard device: repeats reads and never writes, and keeps late replies out.
 *
 * <p>No request is sure to be harmless and answered on every make of device. So there is a fence
 * only where a register map supplies its two reads. Otherwise a unit that has left a request
 * unanswered is left alone for a quiet time.
 */
public final class UnitConversation {
  /** How long a unit is left alone unless the user says otherwise. */
  public static final Duration QUIET_TIME = Duration.ofSeconds(1);

  /** Junk could be an echo that was garbled whole, but hardly this many times running. */
  private static final int ANSWERS_AFTER_JUNK = 3;

  /** The reads of {@link FenceStep}. No other request's reply has the marker's shape. */
  public record Fence(Query read, Query marker) {}

  /** How to talk to a unit. */
  public record Settings(
      Duration timeout, Duration quietTime, int readTries, @Nullable Fence fence) {}

  /** Shared by all masters on a bus. The bus knows when a link echoes, but not when it does not. */
  private static final class Adapter {
    private int signsOfNoEcho;
  }

  private final Turn turn;
  private final Settings settings;
  private final UnitState state;
  private final RtuExchange exchange;
  private final Adapter adapter;

  public UnitConversation(Turn turn, int unit, Settings settings) {
    this.turn = turn;
    this.settings = settings;
    this.state = turn.shared(UnitState.class, unit, () -> new UnitState(turn.nanoTime()));
    this.exchange = new RtuExchange(turn, unit);
    this.adapter = turn.shared(Adapter.class, 0, Adapter::new);
  }

  /** Takes the user's word for whether the link echoes. An echo that was heard outweighs it. */
  public void assumeEcho(boolean echoes) {
    if (echoes) {
      turn.noteEcho();
    } else {
      adapter.signsOfNoEcho = ANSWERS_AFTER_JUNK;
    }
  }

  /** Returns the answer, which may be a refusal. */
  public ModbusResponse ask(Query query) {
    return ask(query, query.harmlessCounterpart());
  }

  private ModbusResponse ask(Query query, Query echoTest) {
    if (query.isMirrored()) {
      learnWhetherLinkEchoes(echoTest);
    }
    return converse(query, false);
  }

  /** Returns the answer, unless it is a refusal. */
  public ModbusResponse demand(Query query) {
    return granted(query, ask(query));
  }

  /** As {@link #demand(Query)}, with the read that shows whether the adapter echoes, if need be. */
  public ModbusResponse demand(Query write, Query echoTest) {
    return granted(write, ask(write, echoTest));
  }

  /** Otherwise an adapter's echo would confirm a write that no device has heard. */
  private void learnWhetherLinkEchoes(Query read) {
    for (int reads = 0; !turn.echoes() && adapter.signsOfNoEcho < ANSWERS_AFTER_JUNK; reads++) {
      if (reads == Math.max(settings.readTries, ANSWERS_AFTER_JUNK)) {
        throw new BadReplyException(
            turn.describe("was not sent")
                + ": the line is too noisy to tell an echo from a reply. Check its termination,"
                + " biasing and shielding.");
      }
      converse(read, true);
    }
  }

  private ModbusResponse converse(Query query, boolean testsEcho) {
    Tries tries = new Tries(turn, settings.timeout, settings.readTries);
    awaitEarlierReplies(tries, testsEcho);
    if (query.changes()) {
      tries = new Tries(turn, settings.timeout, 1);
    }
    for (boolean first = true; ; first = false) {
      ModbusResponse answer = attempt(query, FenceStep.READ, tries);
      if (answer == null) {
        if (spendTry(tries, testsEcho)) {
          awaitEarlierReplies(tries, testsEcho);
        }
      } else if (answer instanceof ExceptionResponse refusal
          && exchange.leavesOutcomeOpen(refusal.getExceptionCode())) {
        if (query.changes()) {
          throw refused(query, refusal);
        }
        return answer; // The true reply may follow, so the unit stays owing it.
      } else {
        // After a retry, this may be the earlier reply, with the retry's echo and reply to come.
        if (first) {
          noteCleanAnswer(query, answer);
        }
        if (query.changes() && answer instanceof ExceptionResponse) {
          turn.noteChangeHadNoEffect();
        }
        return answer;
      }
    }
  }

  private void awaitEarlierReplies(Tries tries, boolean testsEcho) {
    Fence fence = settings.fence;
    int marker = fence == null ? 0 : fence.marker.replyShape();
    while (true) {
      // A fence vouches only for the replies to requests that kept clear of its marker.
      if (fence == null || state.marker != marker) {
        if (state.lateReply.mayCome(turn)) {
          state.lateReply.waitOutAside(turn);
          continue;
        }
        state.marker = marker;
      }
      if (fence == null || state.step == FenceStep.IN_STEP) {
        return;
      }
      FenceStep step = state.step;
      Query query = step == FenceStep.READ ? fence.read : fence.marker;
      ModbusResponse answer = attempt(query, step, tries);
      if (answer == null) {
        spendTry(tries, testsEcho);
      } else {
        granted(query, answer); // A refusal could answer either step, and so closes neither.
        state.step = step == FenceStep.READ ? FenceStep.MARK : FenceStep.IN_STEP;
        if (state.step == FenceStep.IN_STEP) {
          exchange.noteFlushed(query);
        }
      }
    }
  }

  /** Leaves the unit at this step and owing a reply, however the call ends from here on. */
  private @Nullable ModbusResponse attempt(Query query, FenceStep step, Tries tries) {
    long wire = turn.format().wireNanos(query.frame().length + query.greatestReplyLength());
    long patience = settings.timeout.plus(settings.quietTime).toNanos();
    return exchange.attempt(
        query,
        tries,
        query.changes(),
        () -> {
          state.lateReply.mayComeWithin(turn, wire + patience);
          state.step = step;
        });
  }

  /** After a failed try: gives up, or returns whether another call has spoken to the unit. */
  private boolean spendTry(Tries tries, boolean testsEcho) {
    if (!tries.areSpent()) {
      return !turn.hasSentChange() && exchange.letOthersIn();
    }
    String advice =
        "Check its power, its unit number, the A and B wires, and that it speaks Modbus RTU at "
            + turn.format()
            + ": a wrong speed or parity looks like silence.";
    throw testsEcho
        ? RtuExchange.failure(
            tries,
            " the read before",
            advice
                + " The write was not sent: that read must first show whether the adapter echoes."
                + " If the device answers no read, a BusMaster can be told with"
                + " `setAdapterEchoes`.")
        : RtuExchange.failure(tries, advice);
  }

  private void noteCleanAnswer(Query query, ModbusResponse answer) {
    state.lateReply.markAnswered(turn);
    if (settings.fence == null) {
      exchange.noteFlushed(null);
    } else if (!(answer instanceof ExceptionResponse)) {
      state.step = FenceStep.IN_STEP;
    }
    if (!query.isMirrored() && adapter.signsOfNoEcho < ANSWERS_AFTER_JUNK) {
      adapter.signsOfNoEcho =
          switch (exchange.bytesBeforeReply()) {
            case NOTHING -> ANSWERS_AFTER_JUNK;
            case JUNK -> adapter.signsOfNoEcho + 1;
            case ECHO -> 0;
          };
    }
  }

  private ModbusResponse granted(Query query, ModbusResponse answer) {
    if (answer instanceof ExceptionResponse refusal) {
      throw refused(query, refusal);
    }
    return answer;
  }

  private DeviceRefusedException refused(Query query, ExceptionResponse refusal) {
    int code = refusal.getExceptionCode();
    return exchange.refusal(
        code,
        ", to \"" + query + "\"",
        code == ExceptionCode.NO_SUCH_ADDRESS
            ? " Addresses are those on the wire: a manual's 40101 is usually holding 100."
            : "");
  }
}
