package io.github.modsys.emulators.modsystems;

import org.jspecify.annotations.Nullable;

/** A device's memory, as the ModSystems protocol reads and writes it. Addresses count bytes. */
public interface Memory {
  /** Where the two bytes of the program reference lie in {@link #identity}. */
  int REFERENCE = 4;

  /** Returns a new array with the count byte and the 16 bytes of the identity. */
  byte[] identity();

  /** Returns bytes in the order of their addresses, or null if one of them does not exist. */
  byte @Nullable [] read(int address, int length);

  /** Stores all the bytes at once, or none and returns false if one of them is not writable. */
  boolean write(int address, byte[] bytes);

  /** Restarts the device as a power cut does. */
  void restart();
}
