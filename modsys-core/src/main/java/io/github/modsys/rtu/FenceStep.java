package io.github.modsys.rtu;

/**
 * Where the fence against late replies stands, named for what it must do next.
 *
 * <p>A reply to a read does not say what was read, so a late one fits the next question. But a
 * device answers in order. The fence uses a marker: a harmless request whose reply fits no other.
 * Once a request has gone unanswered, it reads something harmless until any such read is answered,
 * which flushes old markers, and then asks for a marker until any arrives, which flushes all else.
 * A fence that fails resumes at the step reached: going back to the read would be unsafe: the late
 * reply to an earlier read could close that step while markers are still on their way.
 */
public enum FenceStep {
  /** Old markers may be on their way, and after them other replies. */
  READ,
  /** Other replies may be on their way, and after them only markers. A new bus starts here. */
  MARK,
  /** Nothing can be on its way but markers, which answer no other question. */
  IN_SYNC
}
