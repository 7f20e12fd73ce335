package io.github.modsys;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Users' listeners, called so that one that throws harms neither the caller nor the others. */
final class Listeners<L> {
  private static final System.Logger LOG = System.getLogger(Listeners.class.getName());

  private final List<L> all = new CopyOnWriteArrayList<>();

  void add(L listener) {
    all.add(Objects.requireNonNull(listener, "listener"));
  }

  void remove(L listener) {
    all.remove(listener);
  }

  boolean isEmpty() {
    return all.isEmpty();
  }

  void tell(Consumer<L> event) {
    for (L listener : all) {
      try {
        event.accept(listener);
      } catch (Throwable e) { // Errors too: a failed assertion must not leave key R pressed.
        LOG.log(System.Logger.Level.WARNING, "A listener threw, and was ignored", e);
      }
    }
  }
}
