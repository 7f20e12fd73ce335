package io.github.modsys.j2mod;

import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import io.github.modsys.BadReplyException;
import io.github.modsys.ModSysException;
import io.github.modsys.NoReplyException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One turn with a standard device: repeats reads and never writes, and waits out late replies.
 *
 * <p>No request is sure to be harmless and answered on every make of device, so there is no fence.
 * A unit that has left a request unanswered is only left alone for a quiet time.
 */
final class Exchange {
  /** Shared by all masters on a bus, one for each unit. */
  private static final class Unit {
    private OptionalLong quietUntil = OptionalLong.empty();
  }

  /** Shared by all masters on a bus. The bus knows when a link echoes, but not when it does not. */
  private static final class Adapter {
    private boolean answeredWithoutEcho;
  }

  private final Turn turn;
  private final Duration timeout;
  private final Duration quietTime;
  private final int readTries;
  private final Adapter adapter;
  private boolean changeWasSent;

  Exchange(Turn turn, Duration timeout, Duration quietTime, int readTries) {
    this.turn = turn;
    this.timeout = timeout;
    this.quietTime = quietTime;
    this.readTries = readTries;
    this.adapter = turn.shared(Adapter.class, 0, Adapter::new);
  }

  /** Returns the answer, which may be a refusal. */
  ModbusResponse ask(Query query) {
    try {
      if (query.isMirrored()) {
        learnWhetherLinkEchoes(query.harmlessCounterpart());
      }
      return converse(query);
    } catch (ModSysException e) {
      if (changeWasSent) {
        throw new OutcomeUnknownException(
            "The write may have happened, so read the device before repeating it. "
                + e.getMessage(),
            e);
      }
      throw e;
    }
  }

  /** Otherwise an adapter's echo would confirm a write that no device has heard. */
  private void learnWhetherLinkEchoes(Query read) {
    for (int tries = 0; !turn.echoes() && !adapter.answeredWithoutEcho; tries++) {
      if (tries == readTries) {
        throw new BadReplyException(
            turn.describe("was not sent")
                + ": the line is too noisy to tell an echo from a reply. Check its termination,"
                + " biasing and shielding.");
      }
      converse(read);
    }
  }

  private ModbusResponse converse(Query query) {
    Unit unit = turn.shared(Unit.class, query.unit(), Unit::new);
    while (unit.quietUntil.isPresent() && unit.quietUntil.getAsLong() - turn.nanoTime() > 0) {
      turn.standAsideUntil(unit.quietUntil.getAsLong());
    }
    String evidence = null;
    for (int tries = 1; ; tries++) {
      Hearing hearing = new Hearing(turn, query);
      ModbusResponse answer = hearing.await(send(query, unit) + timeout.toNanos());
      if (answer != null) {
        turn.count(Turn.Outcome.ANSWERED, tries > 1);
        if (tries == 1) { // After a retry, this may be the earlier reply with another to come.
          unit.quietUntil = OptionalLong.empty();
        }
        noteEchoOrNone(query, hearing, tries == 1);
        return answer;
      }
      boolean silence = hearing.evidence() == null;
      turn.count(silence ? Turn.Outcome.SILENCE : Turn.Outcome.BAD_FRAME, tries > 1);
      evidence = silence ? evidence : hearing.evidence();
      if (query.changes() || tries >= readTries || hearing.heardBabble()) {
        throw failure(tries, evidence, hearing.heardBabble());
      }
    }
  }

  /** Leaves the unit owing a reply, however the call ends from here on. */
  private long send(Query query, Unit unit) {
    int before = turn.framesSent();
    try {
      return turn.send(query.frame());
    } finally {
      if (turn.framesSent() > before) {
        changeWasSent = query.changes();
        long wire = turn.format().wireNanos(query.frame().length + query.greatestReplyLength());
        long patience = timeout.plus(quietTime).toNanos();
        unit.quietUntil = OptionalLong.of(turn.nanoTime() + wire + patience);
      }
    }
  }

  private void noteEchoOrNone(Query query, Hearing hearing, boolean firstTry) {
    if (query.isMirrored()) {
      return;
    }
    if (hearing.heardEcho()) {
      turn.noteEcho();
    } else if (firstTry && hearing.wasClean()) { // A retry's echo follows a late first reply.
      adapter.answeredWithoutEcho = true;
    }
  }

  private ModSysException failure(int tries, @Nullable String evidence, boolean babble) {
    String effort = " (" + tries + (tries == 1 ? " try" : " tries") + " of " + timeout.toMillis();
    if (evidence == null) {
      return new NoReplyException(
          turn.describe("did not answer")
              + effort
              + " ms, nothing heard). Check its power, its unit number, the A and B wires, and that"
              + " it speaks Modbus RTU at "
              + turn.format()
              + ": a wrong speed or parity looks like silence.");
    }
    return new BadReplyException(
        turn.describe("gave no valid reply to")
            + effort
            + " ms, heard "
            + evidence
            + (babble
                ? " and more, without end). Check for a second master, or a wrong speed."
                : "). Check the wiring, and that no other device has this unit number."));
  }
}
