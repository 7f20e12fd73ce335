package com.example.cutter;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.DSYNC;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The progress of one order, in a file that outlives the program. Each line is on the disk before
 * the program goes on.
 *
 * <pre>
 * cutter-journal 1 for 2x2.50 1x1.75
 * begun 1
 * made 1 2.50
 * begun 2
 * spoiled 2
 * stopped 2
 * begun 2
 * </pre>
 */
class Journal implements Closeable {
  /** How far the piece in hand has come. */
  enum Stage {
    /** The feed has not been started for it. */
    WAITING,
    /** The feed may have been started. */
    BEGUN,
    /** Its length is unknown, and the feed may still be running. */
    SPOILED
  }

  private final FileChannel file;
  private final List<BigDecimal> made = new ArrayList<>();
  private Stage stage = Stage.WAITING;

  /** Opens the order's journal, and creates it if the order is new. */
  Journal(Path path, Order order) throws IOException {
    file = FileChannel.open(path, CREATE, READ, WRITE, DSYNC);
    try {
      if (file.tryLock() == null) {
        throw new IOException("another program is using it");
      }
      load("cutter-journal 1 for " + order + "\n");
    } catch (IOException e) {
      file.close();
      throw new IOException("The journal " + path + " cannot be used: " + e.getMessage(), e);
    }
  }

  /** Returns the lengths of the finished pieces, as the counter measured them. */
  List<BigDecimal> made() {
    return List.copyOf(made);
  }

  Stage stage() {
    return stage;
  }

  void bookBegun() throws IOException {
    book("begun " + nextPiece());
  }

  void bookMade(BigDecimal metres) throws IOException {
    book("made " + nextPiece() + " " + metres);
  }

  void bookSpoiled() throws IOException {
    book("spoiled " + nextPiece());
  }

  /** Records that the feed is barred after a spoiled piece, so that it may be begun again. */
  void bookStopped() throws IOException {
    book("stopped " + nextPiece());
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** A test overrides this, to end the program in the middle of a line. */
  void append(String text) throws IOException {
    Channels.newOutputStream(file).write(text.getBytes(US_ASCII));
  }

  private void load(String heading) throws IOException {
    String text = new String(Channels.newInputStream(file).readAllBytes(), US_ASCII);
    if (!text.startsWith(heading) && !heading.startsWith(text)) {
      throw new IOException("it is not the journal of this order");
    }
    // A last line without its end was cut short by a crash, so the program never acted on it.
    String complete = text.substring(0, text.lastIndexOf('\n') + 1);
    for (String line : complete.lines().skip(1).toList()) {
      apply(line);
    }
    file.truncate(complete.length());
    if (complete.isEmpty()) {
      append(heading);
    }
  }

  private void book(String line) throws IOException {
    append(line + "\n");
    apply(line);
  }

  private void apply(String line) throws IOException {
    if (stage == Stage.WAITING && line.equals("begun " + nextPiece())) {
      stage = Stage.BEGUN;
    } else if (stage == Stage.BEGUN && line.equals("spoiled " + nextPiece())) {
      stage = Stage.SPOILED;
    } else if (stage == Stage.SPOILED && line.equals("stopped " + nextPiece())) {
      stage = Stage.WAITING;
    } else if (stage == Stage.BEGUN && line.matches("made " + nextPiece() + " \\d+\\.\\d+")) {
      made.add(new BigDecimal(line.substring(line.lastIndexOf(' ') + 1)));
      stage = Stage.WAITING;
    } else {
      throw new IOException("the line \"" + line + "\" does not follow from those before it");
    }
  }

  private int nextPiece() {
    return made.size() + 1;
  }
}
