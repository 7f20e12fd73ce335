package io.github.modsys.benchmarks;

import io.github.modsys.benchmarks.search.Search;
import io.github.modsys.benchmarks.search.Subject;
import io.github.modsys.benchmarks.search.Subjects;
import java.util.List;
import java.util.Locale;
import java.util.logging.LogManager;

/** The deep run of the exhaustive search, which ends at the first promise that is broken. */
public final class SearchBenchmark {
  private SearchBenchmark() {}

  /**
   * Searches every driver to a depth of 8 requests, and prints what that covered.
   *
   * @param args optionally another depth, then the start of the names of the drivers to search
   */
  public static void main(String[] args) {
    int depth = args.length > 0 ? Integer.parseInt(args[0]) : 8;
    String only = args.length > 1 ? args[1] : "";

    // Thousands of buses would each warn of a lost port.
    LogManager.getLogManager().reset();
    System.out.println("| no promise broken | link | sequences | steps played on the driver |");
    System.out.println("| --- | --- | --- | --- |");
    for (Subject<?, ?> subject : Subjects.all()) {
      if (subject.toString().startsWith(only)) {
        List.of(false, true).forEach(behindGateway -> search(subject, behindGateway, depth));
      }
    }
  }

  private static void search(Subject<?, ?> subject, boolean behindGateway, int depth) {
    Search.Result result = Search.run(subject, behindGateway, depth);
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %,d | %,d |%n",
        subject,
        behindGateway ? "gateway" : "wire",
        result.sequences(),
        result.stepsPlayed());
  }
}
