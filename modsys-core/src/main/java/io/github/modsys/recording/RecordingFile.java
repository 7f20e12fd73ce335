package io.github.modsys.recording;

import io.github.modsys.PortException;
import io.github.modsys.spi.Ranges;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes a recording line by line and unbuffered, so that a crash loses no line. If the file later
 * fills up or fails, the recording ends, but no call fails.
 */
public final class RecordingFile {
  private static final System.Logger LOG = System.getLogger(RecordingFile.class.getName());
  private static final byte[] FULL = bytesOf("# The recording has reached its cap.\n");

  private final Path path;
  private long bytesLeft;
  private boolean ended;
  private @Nullable List<Event> heldBack;
  private boolean closePending;

  /** This is a stream and not a channel, because an interrupt would close a channel. */
  private @Nullable OutputStream out;

  /** Touches no file yet. The cap is in bytes. */
  public RecordingFile(Path path, long cap) {
    this.path = path;
    this.bytesLeft = cap - FULL.length;
  }

  /** Returns the cap, if a recording of that size could be made and played. */
  public static long checkCap(long cap) {
    return Ranges.check("a recording's cap in bytes", cap, 1_000L, Recording.LARGEST);
  }

  /** Creates the file. It replaces an earlier recording, but no other file. */
  void begin() {
    try {
      if (Files.isRegularFile(path) && Files.size(path) > 0 && !isRecording()) {
        throw new PortException(
            path + " exists and is not a recording, so it is left alone. Record to another file.");
      }
      out = new FileOutputStream(path.toFile());
      put(Recording.HEADER);
    } catch (IOException e) {
      release();
      throw new PortException(
          "The recording " + path + " could not be written: " + e.getMessage() + ".", e);
    }
  }

  void add(Event event) {
    try {
      if (heldBack != null) {
        heldBack.add(event);
      } else if (!ended) {
        put(event.toString());
      }
    } catch (IOException e) {
      end(e.getMessage());
    }
  }

  /** Keeps new events in memory until {@link #catchUp}, since a write to disk can block. */
  void holdBack() {
    heldBack = heldBack == null ? new ArrayList<>() : heldBack;
  }

  void catchUp() {
    List<Event> held = heldBack;
    heldBack = null;
    if (held != null) {
      held.forEach(this::add);
    }
    if (closePending) {
      release();
    }
  }

  /** Closes the file until there is more to add. */
  void release() {
    closePending = heldBack != null;
    if (closePending) {
      return;
    }
    OutputStream closing = out;
    out = null;
    try {
      if (closing != null) {
        closing.close();
      }
    } catch (IOException e) {
      end(e.getMessage());
    }
  }

  private void put(String line) throws IOException {
    if (out == null) {
      out = new FileOutputStream(path.toFile(), true);
    }
    byte[] bytes = bytesOf(line + "\n");
    bytesLeft -= bytes.length;
    out.write(bytesLeft < 0 ? FULL : bytes);
    if (bytesLeft < 0) {
      end("it has reached its cap");
    }
  }

  private void end(@Nullable String reason) {
    LOG.log(Level.WARNING, "The recording {0} ends here: {1}. The bus goes on.", path, reason);
    ended = true;
    release();
  }

  private boolean isRecording() throws IOException {
    byte[] mark = bytesOf(Recording.MARK);
    try (InputStream in = new FileInputStream(path.toFile())) {
      return Arrays.equals(in.readNBytes(mark.length), mark);
    }
  }

  private static byte[] bytesOf(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
