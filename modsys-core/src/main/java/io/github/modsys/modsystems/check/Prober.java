package io.github.modsys.modsystems.check;

import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.LineFormat;
import io.github.modsys.NoReplyException;
import io.github.modsys.modsystems.Conversation;
import io.github.modsys.modsystems.Probe;
import io.github.modsys.modsystems.Profile;
import io.github.modsys.modsystems.Span;
import io.github.modsys.modsystems.codec.Reply;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Sends requests that change nothing to one address in one format, before anything is known to
 * work.
 */
final class Prober {
  private static final int TRIES = 3;

  /** A pause in which the reply of a second, slower device at the same address can arrive. */
  private static final Duration SECOND_REPLY = Duration.ofMillis(30);

  private final Bus bus;
  private final Profile profile;
  private final List<Span> memory;
  private @Nullable BadReplyException garbled;
  private int garbledInARow;

  Prober(Bus bus, Model model, String name, int address, LineFormat format) {
    OptionalInt harmless = OptionalInt.of(model.registers().get(0).address());
    this.bus = bus;
    this.profile = new Profile(name, address, format, OptionalInt.empty(), harmless, true, true);
    this.memory = Span.covering(model.registers());
  }

  LineFormat format() {
    return profile.format();
  }

  Duration busTimeout() {
    return bus.turn(profile.name(), format(), "begin a check", Turn::timeout);
  }

  /** Returns the latest failure in which bytes were heard, but no reply. */
  Optional<BadReplyException> garbled() {
    return Optional.ofNullable(garbled);
  }

  /** Reads once, after a pause. */
  Optional<Probe> ask(Duration pause, Duration timeout) {
    return ask(memory.get(0), pause, timeout);
  }

  /** Tells whether any of a few reads gets a reply. A refusal counts as one. */
  boolean answers(Duration timeout) {
    return askWithRetries(memory.get(0), Duration.ZERO, timeout).isPresent();
  }

  /**
   * Tells whether all of the model's memory can be read.
   *
   * @throws BadReplyException if one part of it always arrives damaged. That reveals two devices of
   *     one model at one address: their equal identities overlap and look like one reply, but their
   *     counts differ and collide
   */
  boolean canReadAllMemory(Duration timeout) {
    // One more read follows the last, since it reveals any second reply to that one.
    for (int i = 0; i <= memory.size(); i++) {
      Optional<Probe> reply = askWithRetries(memory.get(i % memory.size()), SECOND_REPLY, timeout);
      if (garbledInARow >= 2 * TRIES) {
        throw new BadReplyException(
            ("%s on %s gives replies that collide, so two devices seem to share address %s. A write"
                    + " would change both. Connect one at a time, and give each its own address.")
                .formatted(profile.name(), bus.name(), profile.address()));
      }
      if (reply.isEmpty() || reply.get().refused()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns the identity, unless it is refused or never comes.
   *
   * @throws io.github.modsys.WrongDeviceException if it is another maker's
   */
  Optional<Reply.Identified> identity(Duration timeout) {
    int silences = 0; // Only silence shows a missing identity. The fence may cause one.
    for (int i = 0; i < 3 * TRIES && silences <= TRIES; i++) {
      try {
        return Optional.of(
            bus.turn(
                profile.name(),
                format(),
                "read identity",
                turn -> Conversation.probe(turn, profile, timeout)));
      } catch (DeviceRefusedException e) {
        break;
      } catch (NoReplyException | BadReplyException e) {
        silences += e instanceof NoReplyException ? 1 : 0;
      }
    }
    return Optional.empty();
  }

  private Optional<Probe> askWithRetries(Span span, Duration pause, Duration timeout) {
    Optional<Probe> reply = Optional.empty();
    for (int i = 0; reply.isEmpty() && i < (garbledInARow > 0 ? 2 * TRIES : TRIES); i++) {
      reply = ask(span, pause, timeout);
    }
    return reply;
  }

  private Optional<Probe> ask(Span span, Duration pause, Duration timeout) {
    int garbledBefore = garbledInARow;
    garbledInARow = 0;
    try {
      return Optional.of(
          bus.turn(
              profile.name(),
              profile.format(),
              "probe its memory",
              turn -> Probe.of(turn, profile, span, pause, timeout)));
    } catch (BadReplyException e) {
      garbled = e;
      garbledInARow = garbledBefore + 1;
      return Optional.empty();
    } catch (NoReplyException e) {
      return Optional.empty();
    }
  }
}
