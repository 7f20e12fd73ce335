package io.github.modsys.tests.links;

import io.github.modsys.Link;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.ServedLine;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.spi.Crc16;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class LinkContractTest {
  @Nested
  class InVirtualTime extends LinkContract {
    private VirtualLine line;

    @Override
    Bench newBench() {
      return new Bench();
    }

    @Override
    Link linkTo(VirtualLine target) {
      line = target;
      return line;
    }

    @Override
    void unplug() {
      line.inject(Fault.unplugged());
    }
  }

  @Nested
  class InRealTime extends InVirtualTime {
    @Override
    Bench newBench() {
      return Bench.realTime(1);
    }
  }

  @Nested
  class OverTcp extends LinkContract {
    private ServedLine served;

    ServedLine serve(VirtualLine line) {
      return line.serveTcp(0);
    }

    @Override
    Bench newBench() {
      return Bench.realTime(1);
    }

    @Override
    Link linkTo(VirtualLine line) {
      served = serve(line);
      return Link.to(served.port());
    }

    @Override
    void unplug() {
      served.close();
    }
  }

  @Nested
  class OverRfc2217 extends OverTcp {
    @Override
    ServedLine serve(VirtualLine line) {
      return line.serveRfc2217(new InetSocketAddress("127.0.0.1", 0));
    }
  }

  @Nested
  class OverModbusTcp extends OverTcp {
    @Override
    ServedLine serve(VirtualLine line) {
      return line.serveModbusTcp(new InetSocketAddress("127.0.0.1", 0));
    }

    /** Function 08 is answered by a copy. */
    @Override
    byte[] frame(byte... bytes) {
      ByteBuffer body = ByteBuffer.allocate(2 + bytes.length);
      return Crc16.append(body.put((byte) 1).put((byte) 8).put(bytes).array());
    }
  }

  @Nested
  @EnabledOnOs({OS.LINUX, OS.MAC})
  class OverAPty extends OverTcp {
    @Override
    ServedLine serve(VirtualLine line) {
      return line.servePty();
    }
  }
}
