package io.github.modsys.emulators.ends;

import com.sun.jna.FunctionMapper;
import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import io.github.modsys.PortException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A raw pseudo-terminal of Linux or macOS. It keeps the clients' side open itself, so it stays
 * usable when a client leaves, and waiting for the next needs no polling.
 */
public final class Pty {
  private static final boolean MAC = Platform.isMac();
  private static final int O_RDWR = 2;
  private static final int O_NOCTTY = MAC ? 0x20000 : 0x100;
  private static final int O_NONBLOCK = MAC ? 0x4 : 0x800;
  private static final int TCSANOW = 0;
  private static final int TCIFLUSH = MAC ? 1 : 0;
  private static final int B50 = 1;
  private static final int EINTR = 4;
  private static final long FIONREAD = MAC || Platform.isPPC() ? 0x4004667FL : 0x541BL;

  /** Linux's request for a terminal's settings with the speed as a number, and where that lies. */
  private static final long TCGETS2 = 0x802C542AL;

  private static final int OUTPUT_SPEED_AT = 40;
  private static final int FASTEST = 4_000_000;

  /** Less than any system's terminal holds, so that a write never has to wait. */
  private static final int MOST_UNREAD = 1_000;

  /** More than any system's termios structure. */
  private static final int TERMIOS_BYTES = 256;

  private static @Nullable C library;

  private final C c;
  private final int master;
  private final int slave;
  private final String path;
  private int unreadAtMost;

  private Pty(C c, int master, int slave, String path) {
    this.c = c;
    this.master = master;
    this.slave = slave;
    this.path = path;
  }

  /** Tells whether one can be opened here. */
  public static boolean isAvailable() {
    try {
      Pty pty = open();
      pty.closeSlave();
      pty.closeMaster();
      return true;
    } catch (PortException e) {
      return false;
    }
  }

  /** Opens a new one. Synchronized because {@code ptsname} has one buffer for all callers. */
  public static synchronized Pty open() {
    C c = load();
    int master = -1;
    int slave = -1;
    try {
      master = checked(c.posixOpenpt(O_RDWR | O_NOCTTY));
      checked(c.grantpt(master));
      checked(c.unlockpt(master));
      String path = c.ptsname(master);
      slave = checked(path == null ? -1 : c.open(path, O_RDWR | O_NOCTTY | O_NONBLOCK));
      byte[] termios = new byte[TERMIOS_BYTES];
      checked(c.tcgetattr(slave, termios));
      c.cfmakeraw(termios);
      checked(c.tcsetattr(slave, TCSANOW, termios));
      return new Pty(c, master, slave, String.valueOf(path));
    } catch (LastErrorException e) {
      c.close(slave);
      c.close(master);
      throw new PortException(
          "cannot open a pseudo-terminal (" + c.strerror(e.getErrorCode()) + "): serve on TCP", e);
    }
  }

  /** Returns the name that clients open. */
  public String path() {
    return path;
  }

  /** Waits for a client's bytes, and returns how many came. */
  public int read(byte[] into) throws IOException {
    while (true) {
      int count = c.read(master, into, new NativeLong(into.length)).intValue();
      if (count > 0) {
        return count;
      }
      int error = Native.getLastError();
      if (count == 0 || error != EINTR) {
        throw new IOException(count == 0 ? "end of file" : c.strerror(error));
      }
    }
  }

  /** Writes up to 512 bytes, first dropping the earlier ones if nobody is reading them. */
  public void write(byte[] bytes, int count) {
    // Ask the system only if the limit may be reached, because a system call would delay every
    // byte.
    if (unreadAtMost + count > MOST_UNREAD) {
      int[] unread = new int[1];
      c.ioctl(slave, new NativeLong(FIONREAD), (Object) unread);
      unreadAtMost = unread[0];
      if (unreadAtMost + count > MOST_UNREAD) {
        dropUnread();
        unreadAtMost = 0;
      }
    }
    unreadAtMost += count;
    NativeLong length = new NativeLong(count);
    boolean again = true;
    while (again) {
      again = c.write(master, bytes, length).intValue() < 0 && Native.getLastError() == EINTR;
    }
  }

  /** Returns the speed in baud that a client has set and that is not forgotten yet, or else 0. */
  int speed() {
    byte[] termios = new byte[TERMIOS_BYTES];
    int baud = 0;
    if (MAC && c.tcgetattr(slave, termios) == 0) {
      baud = c.cfgetospeed(termios);
    } else if (!MAC && c.ioctl(slave, new NativeLong(TCGETS2), (Object) termios) == 0) {
      baud = ByteBuffer.wrap(termios).order(ByteOrder.nativeOrder()).getInt(OUTPUT_SPEED_AT);
    }
    return baud > 50 ? Math.min(baud, FASTEST) : 0;
  }

  /**
   * Sets a speed that no client asks for. A pty has no parity, and Linux's C library fails a
   * request for it unless something else changes too, so the second client with the same settings
   * could not open the port.
   */
  void forgetSpeed() {
    byte[] termios = new byte[TERMIOS_BYTES];
    if (!MAC && c.tcgetattr(slave, termios) == 0 && c.cfgetospeed(termios) != B50) {
      c.cfsetspeed(termios, B50);
      c.tcsetattr(slave, TCSANOW, termios);
    }
  }

  void dropUnread() {
    c.tcflush(slave, TCIFLUSH);
  }

  /** Makes a {@link #read} return, which an interrupt cannot. */
  void wakeReader() {
    c.write(slave, new byte[1], new NativeLong(1));
  }

  /** Closes the clients' side. */
  public void closeSlave() {
    c.close(slave);
  }

  /** Closes our side. */
  public void closeMaster() {
    c.close(master);
  }

  private static int checked(int result) {
    if (result < 0) {
      throw new LastErrorException(Native.getLastError());
    }
    return result;
  }

  private static C load() {
    if (!MAC && !Platform.isLinux()) {
      throw new PortException("this system has no pseudo-terminals: serve on TCP");
    }
    if (library == null) {
      FunctionMapper snakeCase =
          (lib, method) -> method.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
      try {
        library = Native.load("c", C.class, Map.of(Library.OPTION_FUNCTION_MAPPER, snakeCase));
      } catch (LinkageError e) {
        throw new PortException(
            "cannot load JNA, which opens pseudo-terminals. If the temporary folder is mounted"
                + " noexec, set jna.tmpdir to another; or serve on TCP",
            e);
      }
    }
    return library;
  }

  /** The C library. */
  interface C extends Library {
    int posixOpenpt(int flags);

    int grantpt(int fd);

    int unlockpt(int fd);

    @Nullable String ptsname(int fd);

    int open(String path, int flags);

    int close(int fd);

    NativeLong read(int fd, byte[] into, NativeLong count);

    NativeLong write(int fd, byte[] bytes, NativeLong count);

    int ioctl(int fd, NativeLong request, Object... arguments);

    int tcgetattr(int fd, byte[] termios);

    int tcsetattr(int fd, int when, byte[] termios);

    void cfmakeraw(byte[] termios);

    int cfgetospeed(byte[] termios);

    int cfsetspeed(byte[] termios, int speed);

    int tcflush(int fd, int queue);

    String strerror(int error);
  }
}
