package io.github.modsys.emulators.ends;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.modsys.PortException;
import io.github.modsys.emulators.time.DaemonThread;
import io.github.modsys.emulators.time.RealTime;
import io.github.modsys.emulators.wire.Carried;
import io.github.modsys.emulators.wire.MasterSide;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Serves a line on a pseudo-terminal, at the client's speed where the devices differ in theirs. */
public final class PtyEnd implements LineEnd {
  private static final System.Logger LOG = System.getLogger(PtyEnd.class.getName());

  private final RealTime time;
  private final MasterSide master;
  private final Pacer pacer;
  private final @Nullable Path link;
  private final Pty pty;
  private final DaemonThread reader = new DaemonThread("modsys-pty-read");
  private final DaemonThread writer = new DaemonThread("modsys-pty-write");
  private volatile boolean stopping;

  /** Opens the terminal, and makes the symbolic link to it if one is named. */
  public PtyEnd(RealTime time, MasterSide master, @Nullable Path link) {
    this.time = time;
    this.master = master;
    this.link = link == null ? null : link.toAbsolutePath();
    pacer = new Pacer(time, master);
    pty = Pty.open();
    pty.forgetSpeed(); // No client has chosen the speed that it starts with.
    if (this.link != null) {
      try {
        makeLink(this.link, Path.of(pty.path()));
      } catch (IOException e) {
        pty.closeSlave();
        pty.closeMaster();
        throw new PortException("cannot make the link " + link + ": " + reason(e), e);
      }
    }
  }

  @Override
  public String port() {
    return link == null ? pty.path() : link.toString();
  }

  @Override
  public void start() {
    time.run(master::openPermanently);
    reader.start(this::read);
    writer.start(this::write);
  }

  @Override
  public void stop() {
    stopping = true;
    removeLink();
    pty.dropUnread();
    pty.wakeReader();
    // A descriptor that a thread may still use stays open, or the system could reuse its number.
    if (writer.stop()) {
      pty.closeSlave();
      if (reader.stop()) {
        pty.closeMaster();
      }
    }
  }

  private void read() throws InterruptedException {
    byte[] bytes = new byte[512];
    try {
      for (int count = pty.read(bytes); !stopping; count = pty.read(bytes)) {
        byte[] sent = Arrays.copyOf(bytes, count);
        pacer.send(
            () -> {
              followSpeed();
              pty.forgetSpeed();
              master.send(sent);
            });
      }
    } catch (IOException e) {
      LOG.log(stopping ? Level.DEBUG : Level.ERROR, "Cannot read {0}: {1}", port(), e.getMessage());
    }
  }

  private void write() throws InterruptedException {
    while (!stopping) {
      pacer.awaitByteOrFailure(() -> RealTime.NEVER);
      byte[] bytes =
          time.call(
              () -> {
                followSpeed(); // A client that only listens has a speed too.
                return pacer.take();
              });
      if (bytes.length > 0) {
        pty.write(bytes, bytes.length);
      }
    }
  }

  private void followSpeed() {
    if (!master.deviceSide.hasSeveralSpeeds()) {
      master.received.setCarried(Carried.NOTHING);
      return;
    }
    int baud = pty.speed();
    if (baud > 0) {
      master.received.setFormat(master.deviceSide.formatAt(baud));
      master.received.setCarried(Carried.SPEED);
    }
  }

  private static void makeLink(Path link, Path target) throws IOException {
    if (Files.isSymbolicLink(link)) {
      Path old = Files.readSymbolicLink(link);
      // The system reuses the number of a terminal that is gone, so the old link may point to ours.
      boolean gone = old.equals(target) || !Files.exists(old, NOFOLLOW_LINKS);
      if (gone && old.toString().matches("/dev/(pts/|ttys)[0-9]+")) {
        Files.delete(link);
      }
    }
    Files.createSymbolicLink(link, target);
  }

  private void removeLink() {
    try {
      if (link != null
          && Files.isSymbolicLink(link)
          && Files.readSymbolicLink(link).equals(Path.of(pty.path()))) {
        Files.delete(link);
      }
    } catch (IOException e) {
      LOG.log(Level.WARNING, "Cannot remove the link {0}: {1}", link, reason(e));
    }
  }

  private static String reason(IOException e) {
    if (e instanceof FileAlreadyExistsException) {
      return "it exists already. Remove it if nothing uses it, or choose another name";
    }
    if (e instanceof NoSuchFileException) {
      return "its folder does not exist";
    }
    return e instanceof AccessDeniedException ? "its folder is not writable" : e.toString();
  }
}
