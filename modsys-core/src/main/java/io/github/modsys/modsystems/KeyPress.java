package io.github.modsys.modsystems;

import io.github.modsys.DeviceRefusedException;
import io.github.modsys.ModSysException;
import io.github.modsys.PortException;
import io.github.modsys.common.Bytes;
import io.github.modsys.line.ExitHook;
import io.github.modsys.line.SharedLine;
import io.github.modsys.modsystems.codec.Request;
import io.github.modsys.spi.Turn;
import java.time.Duration;

/**
 * Presses a key through its bit, once, and makes sure that it is released. A second press would
 * discard the pulses counted in between, so a press is never repeated.
 */
public final class KeyPress {
  /** With the longest hold, this still gets the release out within the four seconds. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(2);

  private final Conversation conversation;
  private final Turn turn;
  private final SharedLine line;
  private final Profile profile;
  private final FenceState state;
  private final Bit key;
  private final Request press;
  private final Request release;

  /** Prepares both requests, so that the press can follow a reading of the count at once. */
  public KeyPress(Conversation conversation, SharedLine line, Bit key) {
    this.conversation = conversation;
    this.turn = conversation.turn();
    this.profile = conversation.profile();
    this.state = conversation.state();
    this.line = line;
    this.key = key;
    turn.beforeClosing(state, releaseAtClosing(line, profile));
    Bytes keys = profile.maskWrites() ? null : conversation.read(key.read());
    this.press = keys == null ? key.byMask(true) : key.byByte(keys, true);
    this.release = keys == null ? key.byMask(false) : key.byByte(keys, false);
  }

  public void holdFor(Duration hold) {
    conversation.prepare(key.address());
    // From here on the exit hook waits for the release, and nobody's listener can delay it.
    turn.holdBackListeners();
    if (ExitHook.exitHasBegun()) {
      throw new PortException(
          turn.describe("did not") + ": the program is ending, and could leave key R held.");
    }
    HeldKey held = new HeldKey(profile, key, release, turn, line.link()::now);
    try {
      conversation.askOnce(press, LONGEST_WAIT);
      turn.pauseUntil(turn.nanoTime() + hold.toNanos());
    } finally {
      if (turn.hasSentChange()) {
        state.held = held;
        turn.regardless(() -> releaseWithRetries(held));
      }
    }
  }

  /** The first try goes out at once. If it fails, the device is brought in sync for the others. */
  private void releaseWithRetries(HeldKey held) {
    tryTo(() -> conversation.release(held));
    if (state.held != null) {
      tryTo(() -> conversation.prepare(key.address()));
    }
  }

  /** Releases the key whoever pressed it, and reads its bit back. */
  public static void letGo(Conversation conversation, SharedLine line, Bit key) {
    conversation.beginReleasing();
    new KeyPress(conversation, line, key).letGo();
  }

  private void letGo() {
    conversation.prepareToMask(key.address());
    state.held = new HeldKey(profile, key, release, turn, line.link()::now);
    if (key.isSetIn(conversation.read(key.read()))) {
      throw DeviceRefusedException.notKept(
          turn.describe("acknowledged")
              + " but still shows the key as held. Check that nothing presses it on the panel.");
    }
  }

  private static void tryTo(Runnable release) {
    try {
      release.run();
    } catch (ModSysException e) {
      return; // The release stays pending, and the call's next exchange meets the same failure.
    }
  }

  private static Runnable releaseAtClosing(SharedLine line, Profile profile) {
    return () ->
        Conversation.call(
            line,
            profile,
            "release key R",
            conversation -> {
              if (conversation.state().held != null) {
                conversation.prepare(conversation.state().lastRead);
              }
              return true;
            });
  }
}
