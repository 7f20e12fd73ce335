package io.github.modsys.card24ed.protocol;

/** Repeats the public {@code Framing.Rules}, so that this package need not import the driver. */
public interface FramingRules {
  /** Returns the bytes for a command's two numbers. */
  byte[] command(int first, int second);

  /** Returns a request's checksum. */
  byte[] requestCheck(byte[] request);

  /** Returns a reply's checksum. */
  byte[] replyCheck(byte[] request, byte[] data);
}
