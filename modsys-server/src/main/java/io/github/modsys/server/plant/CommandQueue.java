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
 * Every write to a device goes through this class. It checks the permission and the values, queues
 * the command on its line, and logs the outcome.
 */
public final class CommandQueue implements AutoCloseable {
  /** The largest size of a command, in bytes. */
  public static final int MAX_BYTES = 64 * 1024;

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
   * Reads points from the device, in the same queue as the commands. Its state is not updated.
   *
   * @param points their names; none means all
   * @return the reading, or a failure to pass to {@link CommandResult#of(Throwable)}
   */
  public CompletableFuture<Reading> read(ServedDevice served, String... points) {
    Device device = served.device();
    return queues.submit(device.bus(), deadline -> deadline.limit(() -> device.read(points)));
  }

  /** Logs and counts a command that was refused before it could be submitted. */
  public CommandResult refuse(ServedDevice served, String sender, int status, String why) {
    return logged(served, "a command", sender, CommandResult.refused(status, why));
  }

  /** Refuses the commands that are waiting, and lets those that are being sent finish. */
  @Override
  public void close() {
    queues.close();
  }

  /** Polling is paused, so that the history gets the outcome before the next reading. */
  private CommandResult carryOut(
      ServedDevice served,
      DeviceCommand command,
      LineQueues.Deadline deadline,
      Function<CommandResult, CommandResult> log) {
    plant.pause(served);
    try {
      Supplier<Receipt> send = () -> deadline.limit(() -> command.carryOut(served.device()));
      Receipt receipt =
          command.mayChangeCount(served.device()) ? served.sendAsReset(send) : send.get();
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

  /**
   * Updates the state before the client gets its answer, so that its next request shows the effect.
   * If this reading fails, the write has still succeeded.
   */
  private static void readBack(ServedDevice served) {
    try {
      served.record(served.device().tryRead(served.planned().points().polled()), false);
    } catch (RuntimeException e) {
      LOG.log(Level.ERROR, "The driver of " + served.device() + " failed", e);
    }
  }

  private static CommandResult logged(
      ServedDevice served, String what, String sender, CommandResult answer) {
    served.recordCommand(what, sender, answer);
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
