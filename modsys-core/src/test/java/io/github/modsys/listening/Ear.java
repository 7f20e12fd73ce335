package io.github.modsys.listening;

import io.github.modsys.Exchange.Outcome;
import io.github.modsys.LineFormat;
import io.github.modsys.spi.Crc16;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** A search and a pairing that are fed directly, with a clock of their own. */
final class Ear {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ");
  private static final LineFormat FORMAT = LineFormat.of(9600, LineFormat.Parity.ODD);

  final List<TimedBytes> pieces = new ArrayList<>();
  final List<Overheard> exchanges = new ArrayList<>();
  final Pairing pairing = new Pairing(pieces::add, exchanges::add);
  final FrameSearch search = new FrameSearch(pairing);
  long now;

  static byte[] bytes(String hex) {
    return HEX.parseHex(hex);
  }

  static byte[] frame(String body) {
    return Crc16.append(bytes(body));
  }

  /** Hears each run of bytes after a pause of 10 ms. */
  Ear hear(byte[]... runs) {
    for (byte[] run : runs) {
      pause(10);
      now += FORMAT.wireNanos(run.length);
      search.add(run, run.length, now - 1_000_000, now);
    }
    return this;
  }

  Ear pause(int millis) {
    now += millis * 1_000_000L;
    if (millis >= 100) {
      search.noteSilence();
    }
    return this;
  }

  /** Returns the outcomes since the last call. */
  List<Outcome> outcomes() {
    search.noteSilence();
    List<Outcome> outcomes = exchanges.stream().map(Overheard::outcome).toList();
    exchanges.clear();
    return outcomes;
  }
}
