package io.github.modsys.common;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * A list of users' listeners. One that throws affects neither the caller nor the other listeners.
 */
public final class Listeners<L> {
  private static final System.Logger LOG = System.getLogger(Listeners.class.getName());

  private final List<L> all = new CopyOnWriteArrayList<>();

  /** Adds a listener. */
  public void add(L listener) {
    all.add(Objects.requireNonNull(listener, "listener"));
  }

  /** Removes a listener. */
  public void remove(L listener) {
    all.remove(listener);
  }

  /** Tells whether nobody listens. */
  public boolean isEmpty() {
    return all.isEmpty();
  }

  /** Calls each listener, and logs any exception. */
  public void tell(Consumer<L> event) {
    for (L listener : all) {
      try {
        event.accept(listener);
      } catch (Throwable e) { // Errors too: a failed assertion must not leave key R pressed.
        LOG.log(System.Logger.Level.WARNING, "A listener threw, and was ignored", e);
      }
    }
  }
}
