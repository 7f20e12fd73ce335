package io.github.modsys.emulators.wire;

/** Records what happens on a line. Instants are the bench's nanoseconds. */
public interface TrafficLog {
  /** Records bytes from the master. */
  void request(long start, long end, byte[] bytes);

  /** Records bytes from a second master. */
  void otherMastersRequest(long start, long end, byte[] bytes);

  /** Records bytes from a device. */
  void reply(long start, long end, String sender, byte[] bytes);

  /** Records a note about what is happening now. */
  void note(String words);
}
