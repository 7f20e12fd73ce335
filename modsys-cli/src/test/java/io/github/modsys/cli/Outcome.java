package io.github.modsys.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;

/** How a command ended, and what it printed. */
record Outcome(int status, String out, String err) {
  List<String> lines() {
    return out.lines().toList();
  }

  /** Demands status 0. */
  Outcome done() {
    assertThat(status).as("the status of %s", this).isZero();
    return this;
  }

  /** Demands a status and one line on standard error, which it returns. */
  String complaint(int expected) {
    assertThat(status).as("the status of %s", this).isEqualTo(expected);
    assertThat(err.lines()).hasSize(1);
    return err.strip();
  }
}
