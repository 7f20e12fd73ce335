package io.github.modsys.production;

import java.time.Duration;

/** How many nanoseconds were spent in each {@link Activity}. */
record Times(long running, long stopped, long unknown) {
  static final Times NONE = new Times(0, 0, 0);

  static Times read(Fields fields) {
    return new Times(fields.nanos(), fields.nanos(), fields.nanos());
  }

  Duration of(Activity activity) {
    return Duration.ofNanos(
        switch (activity) {
          case RUNNING -> running;
          case STOPPED -> stopped;
          case UNKNOWN -> unknown;
        });
  }

  Times plus(Activity activity, long nanos) {
    return switch (activity) {
      case RUNNING -> new Times(running + nanos, stopped, unknown);
      case STOPPED -> new Times(running, stopped + nanos, unknown);
      case UNKNOWN -> new Times(running, stopped, unknown + nanos);
    };
  }

  Times minus(Times earlier) {
    return new Times(
        running - earlier.running, stopped - earlier.stopped, unknown - earlier.unknown);
  }

  @Override
  public String toString() {
    return Fields.join(running, stopped, unknown);
  }
}
