package io.github.modsys.recording;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.link.CallObserver;
import io.github.modsys.link.ForwardingLink;
import io.github.modsys.recording.Event.Kind;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Records what a link did, and when. Reads that found nothing are recorded too: on a busy computer
 * the times alone do not tell whether a reply was still taken or came too late.
 */
public final class RecordingLink extends ForwardingLink implements CallObserver {
  /** Stands for the port's name, which could name a user or a host. */
  static final String PORT = "{port}";

  private final RecordingFile file;
  private final Duration timeout;
  private final int retries;
  private boolean begun;
  private String device = "";
  private long origin;
  private @Nullable Carries carried;

  /**
   * The last empty read. It is left out if a request follows, since every request begins with one.
   */
  private @Nullable Event lastEmptyRead;

  /** Creates the link. The bus's settings are recorded because a replay needs the same. */
  public RecordingLink(Link inner, RecordingFile file, Duration timeout, int retries) {
    super(inner);
    this.file = file;
    this.timeout = timeout;
    this.retries = retries;
  }

  @Override
  public void callBegins(String device, String operation) {
    boolean goesOnListening = isListening() && device.equals(LISTENER);
    this.device = device;
    if (!goesOnListening) {
      note(Kind.CALL, device + ": " + operation);
    }
    CallObserver.of(inner).callBegins(device, operation);
  }

  @Override
  public void callResumes(String device) {
    if (!device.equals(this.device)) {
      this.device = device;
      note(Kind.RESUME, device);
    }
    CallObserver.of(inner).callResumes(device);
  }

  @Override
  public List<byte[]> recordedRequests() {
    return CallObserver.of(inner).recordedRequests();
  }

  @Override
  public void callMustNotBlock() {
    file.holdBack();
  }

  @Override
  public void callEnds() {
    if (!isListening()) {
      writeEmptyRead();
    }
    file.catchUp();
  }

  @Override
  public void open() {
    note(Kind.OPEN, "");
    attempt(inner::open);
    noteWhatIsCarried();
  }

  @Override
  public void setFormat(LineFormat format) {
    note(Kind.FORMAT, format.toString());
    attempt(() -> inner.setFormat(format));
  }

  @Override
  public void write(byte[] bytes) {
    if (bytes.length > 0) {
      lastEmptyRead = null;
      note(Kind.SEND, Event.HEX.formatHex(bytes));
      attempt(() -> inner.write(bytes));
    }
  }

  @Override
  public int read(byte[] into, long deadline) throws InterruptedException {
    int count;
    try {
      count = inner.read(into, deadline);
    } catch (PortException e) {
      throw recordFailure(Kind.LOST, e);
    }
    if (count > 0) {
      note(Kind.HEAR, Event.HEX.formatHex(into, 0, count));
    } else {
      if (!isListening()) {
        writeEmptyRead();
      }
      lastEmptyRead = new Event(nanoTime() - origin, Kind.QUIET, "");
    }
    return count;
  }

  @Override
  public Optional<String> advice() {
    Optional<String> advice = inner.advice();
    advice.ifPresent(text -> note(Kind.ADVICE, withoutPortName(text)));
    return advice;
  }

  @Override
  public void close() {
    inner.close();
    writeEmptyRead();
    file.release();
  }

  /** Listening is written as one long call, with only the last of each run of empty reads. */
  private boolean isListening() {
    return device.equals(LISTENER);
  }

  private void attempt(Runnable step) {
    try {
      step.run();
    } catch (PortException e) {
      throw recordFailure(Kind.REFUSED, e);
    }
  }

  private PortException recordFailure(Kind kind, PortException failure) {
    note(kind, withoutPortName(String.valueOf(failure.getMessage())));
    return failure;
  }

  private String withoutPortName(String message) {
    return message
        .replaceAll("(?<![\\w-])" + Pattern.quote(name()) + "(?!\\w)", PORT)
        .replaceAll("://[^\\s/]*[^\\s/.,;)]", "://HOST:PORT");
  }

  private void note(Kind kind, String text) {
    if (!begun) {
      file.begin();
      begun = true;
      Instant start = now();
      origin = nanoTime();
      file.add(new Event(0, Kind.START, start.toString()));
      note(Kind.TIMEOUT, Event.seconds(timeout.toNanos()));
      note(Kind.RETRIES, Integer.toString(retries));
      noteWhatIsCarried();
    }
    writeEmptyRead();
    file.add(new Event(nanoTime() - origin, kind, text));
  }

  private void noteWhatIsCarried() {
    if (carried != carries()) {
      carried = carries();
      note(Kind.CARRIES, Recording.word(carried));
    }
  }

  private void writeEmptyRead() {
    if (lastEmptyRead != null) {
      file.add(lastEmptyRead);
      lastEmptyRead = null;
    }
  }
}
