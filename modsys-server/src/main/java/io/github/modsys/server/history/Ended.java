package io.github.modsys.server.history;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A shift, a run or a stop that has just ended.
 *
 * @param row its JSON object, as in a report
 */
public record Ended(Kind kind, Map<String, @Nullable Object> row) {
  /** In lower case, since that is how topics name them. */
  public enum Kind {
    shift,
    run,
    stop
  }
}
