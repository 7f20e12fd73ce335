package io.github.modsys;

/** Sees every frame on a bus. */
@FunctionalInterface
public interface FrameListener {
  /**
   * Called on the thread that has the line, so it should be quick and must not use the bus. What it
   * throws is logged and harms nothing.
   */
  void onFrame(Frame frame);
}
