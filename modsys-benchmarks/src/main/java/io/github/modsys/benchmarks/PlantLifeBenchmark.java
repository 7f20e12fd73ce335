package io.github.modsys.benchmarks;

import io.github.modsys.benchmarks.plantlife.Assumption;
import io.github.modsys.benchmarks.plantlife.Life;
import io.github.modsys.benchmarks.plantlife.Life.Scene;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/** The long run of the model of a machine, which ends at the first bound that does not hold. */
public final class PlantLifeBenchmark {
  private PlantLifeBenchmark() {}

  /**
   * Runs 10,000 seeds, and prints how often each assumption was broken and mattered.
   *
   * @param args optionally the number of seeds, and then the first
   */
  public static void main(String[] args) {
    long seeds = args.length > 0 ? Long.parseLong(args[0]) : 10_000;
    long first = args.length > 1 ? Long.parseLong(args[1]) : 0;
    List<Scene> scenes =
        LongStream.range(first, first + seeds)
            .parallel()
            .mapToObj(Life::run)
            .flatMap(List::stream)
            .toList();
    System.out.println("| scenes in which | scenes | exact | truth outside the bounds |");
    System.out.println("| --- | --- | --- | --- |");
    print("no assumption was broken", scenes, scene -> scene.broken().isEmpty());
    for (Assumption assumption : Assumption.values()) {
      print(assumption.name(), scenes, scene -> scene.broken().contains(assumption));
    }
    print("all", scenes, scene -> true);
  }

  private static void print(String label, List<Scene> all, Predicate<Scene> chosen) {
    List<Scene> scenes = all.stream().filter(chosen).toList();
    System.out.printf(
        Locale.ROOT,
        "| %s | %,d | %,d | %,d |%n",
        label,
        scenes.size(),
        scenes.stream().filter(Scene::exact).count(),
        scenes.stream().filter(Scene::outside).count());
  }
}
