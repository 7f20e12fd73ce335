package io.github.modsys.cli.system;

import io.github.modsys.check.Check;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Prints a check's questions on standard error, and reads the answers from standard input. */
public final class TerminalQuestions implements Check.Owner {
  private final Host host;
  private final BufferedReader typed;

  public TerminalQuestions(Host host) {
    this.host = host;
    this.typed = new BufferedReader(new InputStreamReader(host.in(), StandardCharsets.UTF_8));
  }

  @Override
  public Optional<String> answer(String question) throws InterruptedException {
    host.err().println(question + " (Or type skip.)");
    // Ctrl-C interrupts the checking thread, which a read of standard input would not notice.
    FutureTask<String> line = new FutureTask<>(typed::readLine);
    Thread reader = new Thread(line, "modsys-answer");
    reader.setDaemon(true);
    reader.start();
    try {
      return Optional.ofNullable(line.get()).filter(text -> !text.strip().equalsIgnoreCase("skip"));
    } catch (ExecutionException unreadable) {
      return Optional.empty();
    }
  }
}
