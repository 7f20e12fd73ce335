package io.github.modsys.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** Standard input that answers a host's questions by their words, and skips all others. */
final class Answers extends InputStream {
  /** What the person does before answering. */
  interface Deed {
    void run() throws IOException;
  }

  private record Answer(String words, Deed deed, String text) {}

  private final BenchHost host;
  private final List<Answer> waiting = new ArrayList<>();

  Answers(BenchHost host) {
    this.host = host;
    host.typed = this;
  }

  /** Gives each text once, in this order, to a question that has these words. */
  Answers on(String words, String... texts) {
    List.of(texts).forEach(text -> on(words, () -> {}, text));
    return this;
  }

  Answers on(String words, Deed deed, String text) {
    waiting.add(new Answer(words, deed, text));
    return this;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    String question = host.outcome(0).err().lines().reduce("", (earlier, later) -> later);
    Answer answer =
        waiting.stream()
            .filter(each -> question.contains(each.words()))
            .findFirst()
            .orElse(new Answer("", () -> {}, "skip"));
    waiting.remove(answer);
    answer.deed().run();
    byte[] line = (answer.text() + "\n").getBytes(UTF_8);
    System.arraycopy(line, 0, buffer, offset, line.length);
    return line.length;
  }

  @Override
  public int read() {
    throw new UnsupportedOperationException("the answers come in whole lines");
  }
}
