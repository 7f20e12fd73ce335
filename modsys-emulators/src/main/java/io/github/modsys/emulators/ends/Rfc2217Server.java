package io.github.modsys.emulators.ends;

import io.github.modsys.LineFormat;
import io.github.modsys.LineFormat.Parity;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A serial server in RFC 2217 mode, whose client sets the line's format. A setting that a line
 * cannot have is answered with the present one. It has no modem lines and no flow control.
 */
public final class Rfc2217Server implements TcpBridge {
  private static final int SE = 240;
  private static final int SB = 250;
  private static final int WILL = 251;
  private static final int WONT = 252;
  private static final int DO = 253;
  private static final int DONT = 254;
  private static final int IAC = 255;

  private static final int COM_PORT = 44;

  /** Binary transmission, no go-ahead, and RFC 2217. */
  private static final List<Integer> OPTIONS = List.of(0, 3, COM_PORT);

  private static final List<Parity> PARITIES = List.of(Parity.NONE, Parity.ODD, Parity.EVEN);
  private static final int LONGEST_COMMAND = 64;

  private enum State {
    DATA,
    COMMAND,
    OPTION,
    SETTING,
    COMMAND_IN_SETTING
  }

  private final Sides sides;
  private final ByteArrayOutputStream data = new ByteArrayOutputStream();
  private final ByteArrayOutputStream setting = new ByteArrayOutputStream();
  private final Set<List<Integer>> agreed = new HashSet<>();
  private State state = State.DATA;
  private int verb;

  public Rfc2217Server(Sides sides) {
    this.sides = sides;
    negotiate(WILL, COM_PORT);
  }

  @Override
  public void fromClient(byte[] bytes) {
    for (byte each : bytes) {
      state = next(each & 0xFF);
    }
    flush();
  }

  @Override
  public void fromLine(byte[] bytes) {
    sides.toClient(doubled(bytes));
  }

  private State next(int code) {
    return switch (state) {
      case DATA -> code == IAC ? State.COMMAND : keep(data, code, State.DATA);
      case COMMAND -> command(code);
      case OPTION -> {
        negotiate(verb, code);
        yield State.DATA;
      }
      case SETTING -> code == IAC ? State.COMMAND_IN_SETTING : keepInSetting(code);
      case COMMAND_IN_SETTING -> code == IAC ? keepInSetting(code) : endSetting();
    };
  }

  private State command(int code) {
    verb = code;
    return switch (code) {
      case IAC -> keep(data, code, State.DATA);
      case WILL, WONT, DO, DONT -> State.OPTION;
      case SB -> State.SETTING;
      default -> State.DATA;
    };
  }

  private State keepInSetting(int code) {
    return setting.size() < LONGEST_COMMAND ? keep(setting, code, State.SETTING) : State.SETTING;
  }

  private static State keep(ByteArrayOutputStream into, int code, State then) {
    into.write(code);
    return then;
  }

  /** Agrees to each option once only, or two ends would go on confirming for ever. */
  private void negotiate(int asked, int option) {
    if (asked != WILL && asked != DO) {
      return;
    }
    if (!OPTIONS.contains(option)) {
      send(IAC, asked == WILL ? DONT : WONT, option);
    } else if (agreed.add(List.of(asked, option))) {
      send(IAC, asked == WILL ? DO : WILL, option);
    }
  }

  private State endSetting() {
    byte[] bytes = setting.toByteArray();
    setting.reset();
    if (bytes.length > 2 && bytes[0] == COM_PORT) {
      flush();
      send(IAC, SB, COM_PORT, bytes[1] + 100);
      sides.toClient(doubled(applySetting(bytes[1], Arrays.copyOfRange(bytes, 2, bytes.length))));
      send(IAC, SE);
    }
    return State.DATA;
  }

  /** Returns the value that is in force afterwards. */
  private byte[] applySetting(int command, byte[] value) {
    int wanted = value.length == 4 ? ByteBuffer.wrap(value).getInt() : value[0];
    if (command == 5 && wanted <= 3) {
      return new byte[] {1}; // No flow control.
    }
    if (command < 1 || command > 4) {
      return value;
    }
    LineFormat was = sides.format();
    LineFormat now =
        new LineFormat(
            command == 1 && wanted >= 50 && wanted <= 4_000_000 ? wanted : was.baud(),
            command == 2 && (wanted == 7 || wanted == 8) ? wanted : was.dataBits(),
            command == 3 && wanted >= 1 && wanted <= 3 ? PARITIES.get(wanted - 1) : was.parity(),
            command == 4 && (wanted == 1 || wanted == 2) ? wanted : was.stopBits());
    sides.setFormat(now);
    return switch (command) {
      case 1 -> ByteBuffer.allocate(4).putInt(now.baud()).array();
      case 2 -> new byte[] {(byte) now.dataBits()};
      case 3 -> new byte[] {(byte) (PARITIES.indexOf(now.parity()) + 1)};
      default -> new byte[] {(byte) now.stopBits()};
    };
  }

  private void flush() {
    if (data.size() > 0) {
      sides.toLine(data.toByteArray());
      data.reset();
    }
  }

  private void send(int... codes) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Arrays.stream(codes).forEach(out::write);
    sides.toClient(out.toByteArray());
  }

  private static byte[] doubled(byte[] bytes) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (byte each : bytes) {
      out.writeBytes(each == (byte) IAC ? new byte[] {each, each} : new byte[] {each});
    }
    return out.toByteArray();
  }
}
