package io.github.modsys.server.plant;

import io.github.modsys.Device;
import io.github.modsys.Reading;
import io.github.modsys.Receipt;
import io.github.modsys.server.text.Names;
import java.lang.System.Logger.Level;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The one way by which anything is written to a device: permission, checks, a short queue for each
 * line, and the log.
 */
public final class CommandQueue implements AutoCloseable {
  /** The most bytes in a command. */
  public static final int LARGEST = 64 * 1024;

  public static final String TOO_LARGE = "the command is larger than the limit of 64 KB";

  private static final System.Logger LOG = System.getLogger("io.github.modsys.server.writes");

  private final RunningPlant plant;
  private final boolean allowed;
  private final LineQueues queues;

  public CommandQueue(RunningPlant plant, boolean allowed) {
    this.plant = plant;
    this.allowed = allowed;
    this.queues = new LineQueues(plant.allBuses(), plant.clock());
  }

  /** Never blocks, and always completes with an answer. */
  public CompletableFuture<CommandResult> submit(
      ServedDevice served, DeviceCommand command, String sender) {
    Function<CommandResult, CommandResult> log =
        result -> logged(served, command.toString(), sender, result);
    if (served.device().bus().listensOnly() || !allowed) {
      String why =
          served.device().bus().listensOnly()
              ? "this device's port only listens, and sends nothing"
              : "this server is read-only; start it with --allow-writes";
      return CompletableFuture.completedFuture(log.apply(CommandResult.refused(403, why)));
    }
    try {
      command.check(served.device());
    } catch (IllegalArgumentException e) {
      return CompletableFuture.completedFuture(log.apply(CommandResult.of(e)));
    }
    return queues
        .submit(served.device().bus(), deadline -> carryOut(served, command, deadline, log))
        .exceptionally(failure -> log.apply(CommandResult.of(failure)));
  }

  /**
   * Reads points now, in turn with the commands. The device's state is left as it is.
   *
   * @param points their names; none means all
   * @return the reading; or, exceptionally, what {@link CommandResult#of(Throwable)} explains
   */
  public CompletableFuture<Reading> read(ServedDevice served, String... points) {
    Device device = served.device();
    return queues.submit(device.bus(), deadline -> deadline.bound(() -> device.read(points)));
  }

  /** Logs and counts a command that was turned away before it could be submitted. */
  public CommandResult refuse(ServedDevice served, String sender, int status, String why) {
    return logged(served, "a command", sender, CommandResult.refused(status, why));
  }

  /** Refuses what waits, and lets what is on the wire finish. */
  @Override
  public void close() {
    queues.close();
  }

  /** The outcome is logged before the next reading, which the history then knows to follow it. */
  private CommandResult carryOut(
      ServedDevice served,
      DeviceCommand command,
      LineQueues.Deadline deadline,
      Function<CommandResult, CommandResult> log) {
    plant.pause(served);
    try {
      Supplier<Receipt> send = () -> deadline.bound(() -> command.carryOut(served.device()));
      Receipt receipt = command.mayChangeCount(served.device()) ? served.reset(send) : send.get();
      CommandResult result = log.apply(CommandResult.of(receipt));
      if (receipt.isConfirmed()) {
        readBack(served);
      }
      return result;
    } catch (RuntimeException e) {
      return log.apply(CommandResult.of(e));
    } finally {
      plant.resume(served);
    }
  }

  /** Whoever has the answer can read the effect. A failure here says nothing about the write. */
  private static void readBack(ServedDevice served) {
    try {
      served.record(served.device().tryRead(served.planned().points().polled()), false);
    } catch (RuntimeException e) {
      LOG.log(Level.ERROR, "The driver of " + served.device() + " failed", e);
    }
  }

  private static CommandResult logged(
      ServedDevice served, String what, String sender, CommandResult answer) {
    served.record(what, sender, answer);
    LOG.log(
        answer.status() == 200 ? Level.INFO : Level.WARNING,
        "%s (%s): %s from %s: %s: %s"
            .formatted(
                served.name(),
                served.device(),
                brief(what),
                brief(sender),
                answer.outcome().word(),
                brief(answer.text())));
    answer
        .warnings()
        .forEach(warning -> LOG.log(Level.WARNING, served.name() + ": " + brief(warning)));
    return answer;
  }

  private static String brief(String text) {
    return Names.printable(CommandResult.shortened(text));
  }
}
