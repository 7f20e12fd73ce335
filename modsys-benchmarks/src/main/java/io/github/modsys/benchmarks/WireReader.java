package io.github.modsys.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * One master of the {@link WireBenchmark}, in a new JVM of its own. So it profits from nothing that
 * the emulator or the other master has made the JVM load or compile.
 */
public final class WireReader implements AutoCloseable {
  static final int BLOCK = 100;
  static final int COUNT = 123_456;

  /**
   * The nanoseconds that some reads took: in all, of the reading thread's CPU, and of the JVM's.
   */
  record Cost(long wall, long threadCpu, long processCpu) {
    static final Cost NONE = new Cost(0, 0, 0);

    Cost plus(Cost other) {
      return new Cost(
          wall + other.wall, threadCpu + other.threadCpu, processCpu + other.processCpu);
    }
  }

  private final Process process;
  private final BufferedReader results;
  private long processCpu;

  /** Starts the JVM, and waits until it has opened the port. */
  WireReader(Master.Kind kind, String port) throws IOException {
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                WireReader.class.getName(),
                kind.name(),
                port)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    results = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8));
    results.readLine();
    processCpu = processCpu();
  }

  /** Has the master read one block. */
  Cost readBlock() throws IOException {
    process.getOutputStream().write(0);
    process.getOutputStream().flush();
    long[] nanos =
        Stream.of(results.readLine(), results.readLine()).mapToLong(Long::parseLong).toArray();
    long before = processCpu;
    processCpu = processCpu();
    return new Cost(nanos[0], nanos[1], processCpu - before);
  }

  private long processCpu() {
    return process.info().totalCpuDuration().orElseThrow().toNanos();
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }

  /** The other JVM. For each byte on its input, it reads one block and prints what that took. */
  public static void main(String[] args) throws Exception {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    try (Master master = Master.Kind.valueOf(args[0]).open(args[1])) {
      System.out.println(master.count());
      while (System.in.read() >= 0) {
        master.count(); // The silence before this one has passed, which would flatter the rate.
        long cpuBefore = threads.getCurrentThreadCpuTime();
        long start = System.nanoTime();
        for (int i = 0; i < BLOCK; i++) {
          if (master.count() != COUNT) {
            throw new IllegalStateException("a wrong count was read");
          }
        }
        long wall = System.nanoTime() - start;
        long cpu = threads.getCurrentThreadCpuTime() - cpuBefore;
        System.out.println(wall);
        System.out.println(cpu);
      }
    }
  }
}
