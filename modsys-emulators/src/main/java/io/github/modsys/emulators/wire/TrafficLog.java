package io.github.modsys.emulators.wire;

/** Is told what happens on a line. Instants are the bench's nanoseconds. */
public interface TrafficLog {
  /** Takes bytes from the master. */
  void request(long start, long end, byte[] bytes);

  /** Takes bytes from a second master. */
  void otherMastersRequest(long start, long end, byte[] bytes);

  /** Takes bytes from a device. */
  void reply(long start, long end, String sender, byte[] bytes);

  /** Takes words about what is happening now. */
  void note(String words);
}
