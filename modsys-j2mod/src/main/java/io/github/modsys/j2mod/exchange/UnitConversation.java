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
 * only where a register map supplies its two reads. Without a fence, nothing is sent to a unit for
 * a quiet time after it has missed a reply.
 */
public final class UnitConversation {
  /** The quiet time, unless the user sets another. */
  public static final Duration QUIET_TIME = Duration.ofSeconds(1);

  /** Stray bytes before a reply could be a damaged echo, but hardly this many times in a row. */
  private static final int SIGNS_NEEDED = 3;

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

  /** Accepts what the user states about echoes. An echo that was really heard overrides it. */
  public void assumeEcho(boolean echoes) {
    if (echoes) {
      turn.noteEcho();
    } else {
      adapter.signsOfNoEcho = SIGNS_NEEDED;
    }
  }

  /** Returns the answer, which may be a refusal. */
  public ModbusResponse ask(Query query) {
    return ask(query, query.echoTest());
  }

  private ModbusResponse ask(Query query, Query echoTest) {
    if (query.isMirrored()) {
      learnWhetherLinkEchoes(echoTest);
    }
    return askWithRetries(query, false);
  }

  /** Returns the answer, or throws if it is a refusal. */
  public ModbusResponse askOrThrow(Query query) {
    return throwIfRefused(query, ask(query));
  }

  /**
   * As {@link #askOrThrow(Query)}, with the read that shows whether the adapter echoes, if need be.
   */
  public ModbusResponse askOrThrow(Query write, Query echoTest) {
    return throwIfRefused(write, ask(write, echoTest));
  }

  /**
   * Finds out whether the adapter echoes, because its echo could confirm a write that no device has
   * heard.
   */
  private void learnWhetherLinkEchoes(Query read) {
    for (int reads = 0; !turn.echoes() && adapter.signsOfNoEcho < SIGNS_NEEDED; reads++) {
      if (reads == Math.max(settings.readTries, SIGNS_NEEDED)) {
        throw new BadReplyException(
            turn.describe("was not sent")
                + ": the line is too noisy to tell an echo from a reply. Check its termination,"
                + " biasing and shielding.");
      }
      askWithRetries(read, true);
    }
  }

  private ModbusResponse askWithRetries(Query query, boolean testsEcho) {
    Tries tries = new Tries(turn, settings.timeout, settings.readTries);
    awaitEarlierReplies(tries, testsEcho);
    if (query.changes()) {
      tries = new Tries(turn, settings.timeout, 1);
    }
    for (boolean first = true; ; first = false) {
      ModbusResponse answer = attempt(query, FenceStep.READ, tries);
      if (answer == null) {
        if (afterFailedTry(tries, testsEcho)) {
          awaitEarlierReplies(tries, testsEcho);
        }
      } else if (answer instanceof ExceptionResponse refusal
          && exchange.leavesOutcomeOpen(refusal.getExceptionCode())) {
        if (query.changes()) {
          throw refused(query, refusal);
        }
        return answer; // The true reply may follow, so it stays outstanding.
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
      // A fence works only if no outstanding request has its marker's shape. So after requests
      // that were planned for another fence or for none, the quiet time must pass first.
      if (fence == null || state.marker != marker) {
        if (state.lateReply.mayCome(turn)) {
          state.lateReply.waitOutAside(turn);
          continue;
        }
        state.marker = marker;
      }
      if (fence == null || state.step == FenceStep.IN_SYNC) {
        return;
      }
      FenceStep step = state.step;
      Query query = step == FenceStep.READ ? fence.read : fence.marker;
      ModbusResponse answer = attempt(query, step, tries);
      if (answer == null) {
        afterFailedTry(tries, testsEcho);
      } else {
        throwIfRefused(query, answer); // A refusal could answer either step, and so closes neither.
        state.step = step == FenceStep.READ ? FenceStep.MARK : FenceStep.IN_SYNC;
        if (state.step == FenceStep.IN_SYNC) {
          exchange.noteFlushed(query);
        }
      }
    }
  }

  /**
   * Sends one try. Once it is sent, the unit is at this step with a reply outstanding, even if the
   * call fails.
   */
  private @Nullable ModbusResponse attempt(Query query, FenceStep step, Tries tries) {
    long wire = turn.format().wireNanos(query.frame().length + query.greatestReplyLength());
    long longestWait = settings.timeout.plus(settings.quietTime).toNanos();
    return exchange.attempt(
        query,
        tries,
        query.changes(),
        () -> {
          state.lateReply.mayComeWithin(turn, wire + longestWait);
          state.step = step;
        });
  }

  /**
   * Throws if no try is left. Otherwise returns whether another call has used the unit meanwhile.
   */
  private boolean afterFailedTry(Tries tries, boolean testsEcho) {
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
      state.step = FenceStep.IN_SYNC;
    }
    if (!query.isMirrored() && adapter.signsOfNoEcho < SIGNS_NEEDED) {
      adapter.signsOfNoEcho =
          switch (exchange.bytesBeforeReply()) {
            case NOTHING -> SIGNS_NEEDED;
            case JUNK -> adapter.signsOfNoEcho + 1;
            case ECHO -> 0;
          };
    }
  }

  private ModbusResponse throwIfRefused(Query query, ModbusResponse answer) {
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
