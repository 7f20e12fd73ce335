package io.github.modsys.modsystems;

import io.github.modsys.modsystems.codec.Reply;
import io.github.modsys.modsystems.codec.Request;
import io.github.modsys.rtu.FenceStep;

/**
 * Takes a ModSystems device through each {@link FenceStep}.
 *
 * <p>The marker is the identity, or else a read of a length that no other request has. A refusal
 * could then answer either step, and so closes neither.
 */
final class Fence {
  /** No status, and no other set of a driver's registers, takes five. */
  static final int MARKER_REGISTERS = 5;

  private final Conversation conversation;
  private final Profile profile;
  private final FenceState state;

  Fence(Conversation conversation, Profile profile, FenceState state) {
    this.conversation = conversation;
    this.profile = profile;
    this.state = state;
    state.marksByRead |= !profile.asksIdentity();
  }

  /**
   * Brings the device in sync.
   *
   * @param fallbackAddress what to read if the profile names nothing harmless
   * @param identify whether the marker must be an identity, and a new one
   */
  void pass(int fallbackAddress, boolean identify) {
    int harmless = profile.harmless().orElse(fallbackAddress);
    boolean wanted = identify;
    while (state.step != FenceStep.IN_SYNC || wanted) {
      boolean answered;
      if (state.step == FenceStep.READ) {
        answered = flushMarkers(harmless);
      } else if (identify || profile.reference().isPresent() || !state.marksByRead) {
        answered = markByIdentity(identify);
        wanted &= !answered;
      } else {
        answered = markByRead(harmless);
      }
      if (!answered) {
        conversation.spendTry();
      }
    }
  }

  private boolean flushMarkers(int harmless) {
    Request read = new Request.Read(profile.address(), harmless, 1);
    Question question = new Question(read, heard -> !isMarker(heard));
    Reply reply = conversation.attempt(question, false, state.beforeRequest);
    if (reply != null) {
      if (state.marksByRead || provesNothing(reply)) {
        conversation.granted(reply);
      }
      state.step = FenceStep.MARK;
    }
    return reply != null;
  }

  private boolean markByRead(int harmless) {
    Request read = new Request.Read(profile.address(), harmless, MARKER_REGISTERS);
    Question question = new Question(read);
    Reply reply = conversation.attempt(question, false, state.beforeMarker);
    if (reply != null) {
      conversation.granted(reply);
      close(question);
    }
    return reply != null;
  }

  private boolean markByIdentity(boolean needed) {
    Request request = new Request.Identify(profile.address());
    // Without a model check, a standard device's identity of another length is a marker too.
    Question question =
        profile.reference().isEmpty() ? new Question(request, any -> true) : new Question(request);
    Reply reply = conversation.attempt(question, false, state.beforeMarker);
    if (reply != null && provesNothing(reply)) {
      if (needed || profile.reference().isPresent()) {
        conversation.granted(reply);
      }
      state.marksByRead = true;
    } else if (reply != null) {
      state.identity = reply;
      state.accepted = null;
      close(question);
    }
    return reply != null;
  }

  /** A gateway's own refusal says nothing about what the device has yet to send. */
  private boolean provesNothing(Reply reply) {
    return reply instanceof Reply.Refused refused
        && conversation.exchange().provesNothing(refused.code());
  }

  private boolean isMarker(Reply reply) {
    return state.marksByRead
        && reply instanceof Reply.Data data
        && data.memory().size() == 2 * MARKER_REGISTERS;
  }

  private void close(Question marker) {
    state.step = FenceStep.IN_SYNC;
    conversation.exchange().noteFlushed(marker);
  }
}
