package com.example.cutter;

import io.github.modsys.Bus;
import io.github.modsys.p211.DecimalP211;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;

/** Cuts an order, with a P211 at address 240 that shows metres as 0.00. */
public final class Main {
  private Main() {}

  /** Takes a port, the journal's file, and the order. The same arguments continue the order. */
  public static void main(String[] args) {
    if (args.length < 3) {
      System.err.println("Usage: cutter PORT JOURNAL PIECESxMETRES...   (such as 3x2.50 2x1.75)");
      System.exit(2);
    }
    try {
      cut(args[0], Path.of(args[1]), new Order(List.of(args).subList(2, args.length)));
    } catch (FileSystemException e) {
      System.err.println("The journal cannot be opened: " + e);
      System.exit(1);
    } catch (IOException | IllegalArgumentException | CompletionException e) {
      System.err.println((e instanceof CompletionException ? e.getCause() : e).getMessage());
      System.exit(1);
    }
  }

  private static void cut(String port, Path file, Order order) throws IOException {
    ScheduledExecutorService scheduler = Executors.newSingleThreadScheduledExecutor();
    try (Bus bus = Bus.builder(port).openLazily(); // The adapter may be unplugged at the start too.
        Journal journal = new Journal(file, order)) {
      DecimalP211 counter = P211.on(bus, 240).withDecimals(2);
      new Cutter(counter, order, journal, System.out::println).start(scheduler).join();
      System.out.println("done: " + journal.made().size() + " pieces");
    } finally {
      scheduler.shutdownNow();
    }
  }
}
