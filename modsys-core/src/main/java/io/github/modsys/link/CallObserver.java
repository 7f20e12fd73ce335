package io.github.modsys.link;

import io.github.modsys.Link;
import java.util.List;

/** A link that has to know which call is using it. Told by the holder of the turn. */
public interface CallObserver {
  /** Stands for the device in the many short calls that listen to another master. */
  String LISTENER = "listener";

  /** Returns the link itself if it observes calls, and else an observer that does nothing. */
  static CallObserver of(Link link) {
    return link instanceof CallObserver observer ? observer : new CallObserver() {};
  }

  /** A call has got its turn, and has not used the link yet. */
  default void callBegins(String device, String operation) {}

  /** A call that let others use the line has it back. */
  default void callResumes(String device) {}

  /** Until this call ends, a key may be held, so nothing may block. */
  default void callMustNotBlock() {}

  /** Returns the requests that a replayed recording holds for this call. Other links have none. */
  default List<byte[]> recordedRequests() {
    return List.of();
  }

  default void callEnds() {}
}
