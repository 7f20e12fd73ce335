package io.github.modsys.emulators.time;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** One daemon thread of a real-time bench, which an interrupt ends. */
public final class DaemonThread {
  private static final System.Logger LOG = System.getLogger(DaemonThread.class.getName());
  private static final long STOP_TIMEOUT_MILLIS = 5_000;

  private final String name;
  private volatile @Nullable Thread thread;

  /** Names a thread that is not started yet. */
  public DaemonThread(String name) {
    this.name = name;
  }

  public void start(Job job) {
    Thread started =
        new Thread(
            () -> {
              try {
                job.run();
              } catch (InterruptedException e) {
                LOG.log(Level.TRACE, "{0} was told to end", name);
              }
            },
            name);
    started.setDaemon(true);
    thread = started;
    started.start();
  }

  /** Interrupts the thread, waits a while for it, and tells whether it has ended. */
  public boolean stop() {
    Thread running = thread;
    if (running == null) {
      return true;
    }
    if (running == Thread.currentThread()) {
      return false;
    }
    running.interrupt();
    // The closing thread may be interrupted before or during this wait. It must still wait.
    boolean interrupted = false;
    while (true) {
      try {
        running.join(STOP_TIMEOUT_MILLIS);
        break;
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return !running.isAlive();
  }

  /** What a thread does. */
  public interface Job {
    /** Works until it is done or interrupted. */
    void run() throws InterruptedException;
  }
}
