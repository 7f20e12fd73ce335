package io.github.modsys;

import io.github.modsys.codec.Request;
import io.github.modsys.spi.Turn;
import java.time.Duration;

/**
 * Presses a key through its bit, once, and sees to its release.
 *
 * <p>A second press would discard the pulses counted in between, so a press is never repeated.
 * Holding R for four seconds can erase the totaliser, so an unconfirmed release stays owed: every
 * later call to the device, and closing the bus, sends it first.
 */
final class KeyPress {
  private static final System.Logger LOG = System.getLogger(KeyPress.class.getName());

  /** With the longest hold, this still gets the release out within the four seconds. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(2);

  private final Conversation conversation;
  private final Profile profile;
  private final Request.MaskWrite press;
  private final Request.MaskWrite release;

  KeyPress(Conversation conversation, Profile profile, Register<?, Boolean> key) {
    this.conversation = conversation;
    this.profile = profile;
    this.press = ModSystemsDevice.bitWrite(profile.address(), key, true);
    this.release = ModSystemsDevice.bitWrite(profile.address(), key, false);
  }

  void holdFor(Duration hold, Bus bus) {
    Turn turn = conversation.turn();
    Peer peer = conversation.peer();
    turn.beforeClosing(peer, lastWords(bus, profile));
    conversation.prepare(press.start());
    int sentBefore = turn.framesSent();
    try {
      conversation.maskWrite(press, LONGEST_WAIT);
      turn.pauseUntil(turn.nanoTime() + hold.toNanos());
    } finally {
      if (turn.framesSent() > sentBefore) {
        Peer.OwedRelease owed =
            new Peer.OwedRelease(profile, release, !conversation.changeMayHaveLanded());
        peer.owed = owed;
        turn.regardless(() -> tryTo(() -> conversation.release(owed)));
        if (peer.owed != null) {
          tryTo(() -> conversation.prepare(release.start()));
        }
      }
    }
  }

  private static void tryTo(Runnable release) {
    try {
      release.run();
    } catch (ModSysException e) {
      LOG.log(System.Logger.Level.DEBUG, "The key's release stays owed", e);
    }
  }

  private static Runnable lastWords(Bus bus, Profile profile) {
    return () ->
        bus.turn(
            profile.name(),
            profile.format(),
            "release key R",
            turn -> {
              Conversation conversation = new Conversation(turn, profile);
              if (conversation.peer().owed != null) {
                conversation.prepare(conversation.peer().lastRead);
              }
              return true;
            });
  }
}
