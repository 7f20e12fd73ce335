package io.github.modsys;

/** Sees every frame on a bus. */
@FunctionalInterface
public interface FrameListener {
  /**
   * Called on the thread that has the line, so it should be quick and must not use the bus. An
   * exception from it is logged and ignored.
   */
  void onFrame(Frame frame);
}
