package io.github.modsys.modsystems;

import io.github.modsys.Register;
import io.github.modsys.common.Bytes;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The exchanges that read some registers, worked out once for all the times that they are read. */
public final class ReadPlan implements Function<Conversation, Bytes[]> {
  private final String operation;
  private final Span[] spans;
  private final Question[] questions;

  public ReadPlan(int device, List<Register<?, ?>> registers) {
    this.operation =
        registers.stream().map(Register::name).collect(Collectors.joining(", ", "read ", ""));
    this.spans = Span.covering(registers).toArray(Span[]::new);
    this.questions = new Question[spans.length];
    for (int i = 0; i < spans.length; i++) {
      questions[i] = new Question(spans[i].request(device));
    }
  }

  /** Returns the words for messages, such as {@code read count}. */
  public String operation() {
    return operation;
  }

  /** Returns the memory that each exchange has read. */
  @Override
  public Bytes[] apply(Conversation conversation) {
    Bytes[] memories = new Bytes[questions.length];
    for (int i = 0; i < questions.length; i++) {
      memories[i] = conversation.read(questions[i]);
    }
    return memories;
  }

  /** Returns a register's bytes from what {@link #apply} gave, as one number without a sign. */
  public long bitsOf(Register<?, ?> register, Bytes[] memories) {
    int span = 0;
    while (!spans[span].holds(register)) {
      span++;
    }
    long bits = 0;
    for (int i = register.bytes() - 1; i >= 0; i--) {
      bits = bits << 8 | memories[span].get(register.address() - spans[span].start() + i);
    }
    return bits;
  }
}
