package io.github.modsys.emulators;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** The latest 1,000 things that happened on a line. It does not change once it is taken. */
public final class Transcript {
  static final String OTHER_MASTER = "other master";

  private final List<Entry> entries;
  private final long forgotten;

  Transcript(List<Entry> entries, long forgotten) {
    this.entries = entries;
    this.forgotten = forgotten;
  }

  /** Returns the entries in order of their start. */
  public List<Entry> entries() {
    return entries;
  }

  /**
   * Returns what the master sent, each write in hexadecimal, such as {@code F0 11 85 BC}. What an
   * {@link OtherMaster} sent is only among the {@link #entries}.
   */
  public List<String> requests() {
    return texts(Kind.REQUEST);
  }

  /** Returns what was sent to the master, as the faults left it, each piece in hexadecimal. */
  public List<String> replies() {
    return texts(Kind.REPLY);
  }

  /** Returns one line for each entry. */
  @Override
  public String toString() {
    return (forgotten == 0 ? "" : "(" + forgotten + " earlier entries are forgotten)\n")
        + (entries.isEmpty()
            ? "(nothing was sent)"
            : entries.stream().map(Entry::toString).collect(joining("\n")));
  }

  private List<String> texts(Kind kind) {
    return entries.stream()
        .filter(entry -> entry.kind == kind && !entry.words.equals(OTHER_MASTER))
        .map(Entry::text)
        .toList();
  }

  /** The type of an entry. */
  public enum Kind {
    /** Bytes from the master, or from an {@link OtherMaster}. */
    REQUEST,
    /** Bytes from a device, asked for or not. */
    REPLY,
    /** A fault that happened, a collision, or a frame in a format that its device cannot hear. */
    NOTE
  }

  /** Bytes on the line, or a note about them. */
  public static final class Entry {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

    private final Kind kind;
    private final long start;
    private final long end;

    /** The sender's name, or the text of a note. */
    private final String words;

    private final byte[] bytes;

    Entry(Kind kind, long start, long end, String words, byte[] bytes) {
      this.kind = kind;
      this.start = start;
      this.end = end;
      this.words = words;
      this.bytes = bytes;
    }

    /** Returns the entry's type. */
    public Kind kind() {
      return kind;
    }

    /** Returns when the first byte started, counted as {@link Bench#elapsed} counts. */
    public Duration start() {
      return Duration.ofNanos(start);
    }

    /** Returns when the last byte ended. A note ends when it starts. */
    public Duration end() {
      return Duration.ofNanos(end);
    }

    /**
     * Returns {@code master}, {@code other master}, a device's name, or for a note {@code line}.
     */
    public String sender() {
      return kind == Kind.NOTE ? "line" : words;
    }

    /** Returns a copy of the bytes. A note has none. */
    public byte[] bytes() {
      return bytes.clone();
    }

    /** Returns the bytes in hexadecimal, or the words of a note. */
    public String text() {
      return kind == Kind.NOTE ? words : HEX.formatHex(bytes);
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "%4d.%06d s  %-9s %c %s",
          start / 1_000_000_000,
          start / 1_000 % 1_000_000,
          sender(),
          kind == Kind.REQUEST ? '>' : kind == Kind.REPLY ? '<' : '!',
          text());
    }
  }
}
