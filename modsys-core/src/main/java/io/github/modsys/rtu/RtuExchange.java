package io.github.modsys.rtu;

import io.github.modsys.BadReplyException;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.exchange.Tries;
import io.github.modsys.spi.Outgoing;
import io.github.modsys.spi.Ranges;
import io.github.modsys.spi.Turn;
import org.jspecify.annotations.Nullable;

/** One turn's RTU exchanges with one address. Each dialect decides what is repeated, and when. */
public final class RtuExchange {
  /** As many bytes as line drivers cause by switching. */
  private static final int STRAY_BYTES = 2;

  /** What came before a reply. */
  public enum BytesBeforeReply {
    /** Nothing, or too little to be a damaged echo. */
    NOTHING,
    /** Noise that has nothing in common with the request. */
    JUNK,
    /** The request, whole or in part. */
    ECHO
  }

  private final Turn turn;
  private final RtuLine line;
  private final ReplyLedger ledger;
  private boolean ignoresSecondMaster;
  private long sentAt;
  private BytesBeforeReply bytesBeforeReply = BytesBeforeReply.NOTHING;

  public RtuExchange(Turn turn, int address) {
    this.turn = turn;
    this.line = turn.shared(RtuLine.class, 0, RtuLine.NEW);
    this.ledger = line.ledger(address);
  }

  /**
   * Sends the request once, and returns its reply, or null if none came within the timeout. An
   * exception that a gateway may have made counts as no reply, except at the last try.
   *
   * @param isChange whether the call's outcome is unknown if it fails from here on
   * @param justBefore runs once it is certain that the request is handed to the link
   * @throws BadReplyException if bytes never stop, or a second master has shown
   */
  public <R> @Nullable R attempt(
      RtuRequest<R> request, Tries tries, boolean isChange, Runnable justBefore) {
    byte[] frame = request.frame();
    Outgoing outgoing = isChange ? Outgoing.change(frame) : Outgoing.question(frame);
    long sent = turn.send(outgoing.justBefore(new Sending(request, justBefore)));
    ReplySearch<R> search = new ReplySearch<>(turn, line, ledger, request);
    R reply = search.await(sent + tries.timeout().toNanos());
    if (reply == null) {
      fail(search, tries);
      return null;
    }
    if (search.exceptionCode != 0 && isGatewayTrouble(search.exceptionCode) && !tries.isLast()) {
      tries.failed(ExceptionCode.describe(search.exceptionCode));
      return null;
    }
    ledger.noteAnswered();
    tries.answered();
    if (search.echoed && !request.isMirrored()) {
      turn.noteEcho();
    }
    bytesBeforeReply =
        search.echoed || search.noiseResemblesEcho
            ? BytesBeforeReply.ECHO
            : search.noise > STRAY_BYTES ? BytesBeforeReply.JUNK : BytesBeforeReply.NOTHING;
    refuseSecondMaster(sentAt);
    return reply;
  }

  /** Returns when the latest attempt began to send. */
  public long sentAt() {
    return sentAt;
  }

  /** Returns what came before the latest reply. */
  public BytesBeforeReply bytesBeforeReply() {
    return bytesBeforeReply;
  }

  /**
   * Between two tries, gives the line to those that wait for it.
   *
   * @return whether one of them spoke to this address
   */
  public boolean letOthersIn() {
    long before = ledger.requests();
    turn.letOthersIn();
    return ledger.requests() != before;
  }

  /** Tells whether a gateway, which has exception replies of its own, stands before the device. */
  public boolean isBehindGateway() {
    return turn.carries() == Link.Carries.MODBUS_FRAMES;
  }

  /**
   * Tells whether an exception reply may not be the device's last word on its oldest request. It
   * then says nothing about what the device has yet to send, and must not close a step of a fence.
   * Some gateways pass for a plain serial server, so their two codes are doubted on any link.
   */
  public boolean provesNothing(int code) {
    return isBehindGateway()
        || ExceptionCode.isAlsoUsedByGateways(code)
        || code == ExceptionCode.STILL_WORKING;
  }

  /** Tells whether a write that was answered with this exception may have landed all the same. */
  public boolean leavesOutcomeOpen(int code) {
    return code == ExceptionCode.STILL_WORKING || isGatewayTrouble(code);
  }

  /**
   * Returns the failure for an exception reply.
   *
   * @param detail words that follow the code's meaning, or nothing
   * @param advice whole sentences, each after a space, or nothing
   */
  public DeviceRefusedException refusal(int code, String detail, String advice) {
    return new DeviceRefusedException(
        turn.describe(leavesOutcomeOpen(code) ? "did not complete" : "refused")
            + (" (" + ExceptionCode.describe(code) + detail + ")." + advice)
            + (isGatewayTrouble(code)
                ? " The gateway may have made this exception itself, because it was busy or the"
                    + " device's reply was damaged: look at the gateway's log and its serial side."
                : ""),
        code);
  }

  /** Records that no reply is outstanding, except further replies to a fence's marker. */
  public void noteFlushed(@Nullable RtuRequest<?> marker) {
    ledger.settle(marker);
  }

  /** Sets whether requests go out although a second master has shown, as a key's release must. */
  public void ignoreSecondMaster(boolean ignore) {
    ignoresSecondMaster = ignore;
  }

  /** Returns the failure of the last try, with the dialect's advice for silence. */
  public static ModSysException failure(Tries tries, String ifSilent) {
    return failure(tries, "", ifSilent);
  }

  /** As above, with words for a request that only serves the call's own. */
  public static ModSysException failure(Tries tries, String request, String ifSilent) {
    return tries.failure(
        request,
        ifSilent,
        "Check the line's termination and shielding, and that no two devices share this address; if"
            + " the bytes look like a late reply, lengthen the timeout.");
  }

  private boolean isGatewayTrouble(int code) {
    return ExceptionCode.isAlsoUsedByGateways(code) && isBehindGateway();
  }

  private void fail(ReplySearch<?> search, Tries tries) {
    line.otherMaster(turn.nanoTime()).ifPresent(tries::adviseInstead);
    if (search.instead != null) {
      tries.heardInstead(search.instead);
    }
    if (search.noiseNeverEnds) {
      tries.failed(search.evidence + " and more, without end");
      throw tries.failure(
          "", "Check for a second master, or a device that sends unasked or at another speed.");
    }
    tries.failed(search.evidence);
  }

  private void refuseSecondMaster(long now) {
    if (ledger.isDistrustedAt(now) && !ignoresSecondMaster) {
      String message =
          turn.describe("could not")
              + ": it sends replies that nobody here asked for, which could pass for ours. "
              + line.otherMaster(now)
                  .orElse(
                      "Check for a second master, such as another client of the serial server,"
                          + " and for two devices at this address.")
              + " Calls work again "
              + Ranges.text(ReplyLedger.DISTRUST)
              + " after the last such reply.";
      if (ledger.isDistrustNews()) {
        turn.warn(message);
      }
      throw new BadReplyException(message);
    }
  }

  /** The last step before a request is sent. A class costs less than a lambda in a young JVM. */
  private final class Sending implements Runnable {
    private final RtuRequest<?> request;
    private final Runnable dialectsStep;

    Sending(RtuRequest<?> request, Runnable dialectsStep) {
      this.request = request;
      this.dialectsStep = dialectsStep;
    }

    @Override
    public void run() {
      byte[] dropped = turn.takeDropped();
      sentAt = turn.nanoTime();
      line.overhear(request, dropped, 0, dropped.length, sentAt);
      refuseSecondMaster(sentAt);
      ledger.noteRequest(request.frame());
      dialectsStep.run();
    }
  }
}
