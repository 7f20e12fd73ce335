package io.github.modsys.card24ed.protocol;

/** The manual's eight commands: the two numbers of each, and the data bytes of its reply. */
public enum Command {
  BOARD_TYPE(0, 3, 1),
  QINO(1, 5, 3),
  QLINO(2, 5, 3),
  INO(3, 4, 1),
  LCONT(4, 7, 4),
  RCONT(5, 3, 0),
  E2POKE(6, 4, 0),
  E2PEEK(7, 4, 1);

  final int first;
  final int second;
  final int replyBytes;

  Command(int first, int second, int replyBytes) {
    this.first = first;
    this.second = second;
    this.replyBytes = replyBytes;
  }

  /** In all eight commands, the second number is two more than the arguments and the data. */
  int arguments() {
    return second - replyBytes - 2;
  }

  /** Reading the latches clears them, so that is a change too. */
  boolean changesCard() {
    return this == QLINO || this == RCONT || this == E2POKE;
  }
}
