package coda.bench;

import static java.util.stream.Collectors.joining;

import coda.bench.Processes.Run;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The Datalog engine beside Soufflé, SWI-Prolog and gringo. */
final class DatalogSuite {
  private DatalogSuite() {}

  static void queries(Processes processes) throws Exception {
    Optional<Souffle> souffle = Souffle.fromEnvironment();
    List<String> columns = new ArrayList<>(List.of("Workload", "Answers", "Coda", "Memory"));
    if (souffle.isPresent()) {
      columns.addAll(List.of("Soufflé", "Memory", "Soufflé / Coda"));
    }
    Processes.heading(columns.toArray(String[]::new));
    for (DatalogWorkload workload : DatalogWorkload.large()) {
      Run coda = count(workload, processes);
      List<Object> cells =
          new ArrayList<>(List.of(workload.name(), coda.output(), coda, coda.megabytes() + " MB"));
      if (souffle.isPresent()) {
        Run peer = souffle.get().count(workload, processes);
        if (!coda.output().equals(peer.output())) {
          throw new IllegalStateException("the engines disagree on " + workload.name());
        }
        cells.addAll(List.of(peer, peer.megabytes() + " MB", peer.over(coda)));
      }
      Processes.row(cells.toArray());
    }
  }

  private static Run count(DatalogWorkload workload, Processes processes) throws Exception {
    processes.write("work.dl", workload.facts() + workload.rules());
    return processes.coda(0, "query", "work.dl", "--goal", workload.goal() + "(X,Y)", "--count");
  }

  static void interpreters(Processes processes) throws Exception {
    Processes.heading(
        "Workload", "Answers", "Coda", "Memory", "SWI-Prolog", "gringo", "SWI-Prolog / Coda");
    for (DatalogWorkload workload : DatalogWorkload.small()) {
      String goal = workload.goal() + "(X,Y)";
      processes.write(
          "work.pl",
          workload.prolog("") + "main :- aggregate_all(count, " + goal + ", N), writeln(N).\n");
      Run coda = count(workload, processes);
      Run swi = processes.median(3, 0, "swipl", "-g", "main", "-t", "halt", "work.pl");
      Run gringo =
          processes.median(
              1, 0, "sh", "-c", "gringo --text work.dl | grep -c '^" + workload.goal() + "('");
      if (!coda.output().equals(swi.output()) || !coda.output().equals(gringo.output())) {
        throw new IllegalStateException("the engines disagree on " + workload.name());
      }
      Processes.row(
          workload.name(),
          coda.output(),
          coda,
          coda.megabytes() + " MB",
          swi,
          gringo,
          swi.over(coda));
    }
  }

  static void updates(Processes processes) throws Exception {
    processes.write("campus.pl", new Campus().prolog());
    double swi =
        Double.parseDouble(
            processes.median(1, 0, "swipl", "-g", "main", "-t", "halt", "campus.pl").output());
    double change = medianMicros("change");
    Processes.heading("Campus", "Median", "Against Coda's update");
    BiConsumer<String, Double> row =
        (name, micros) ->
            Processes.row(
                name,
                String.format(Locale.ROOT, "%,.1f µs", micros),
                String.format(Locale.ROOT, "%,.1f×", micros / change));
    row.accept("Coda, one change and one goal", change);
    row.accept("SWI-Prolog with incremental tabling, the same", swi);
    row.accept("Coda, one change and two goals", medianMicros("shared"));
    row.accept("Coda, a fresh evaluation", medianMicros("fresh"));
  }

  private static double medianMicros(String benchmark) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include("CampusBenchmark." + benchmark)
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true)
                .build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }

  static void loading(Processes processes) throws Exception {
    Processes.heading(
        "Format", "100,000 facts", "1,000,000 facts", "Ratio", "Memory for 1,000,000");
    Map<String, String> formats = new LinkedHashMap<>();
    formats.put("dl", "reading(s%d, %d).%n");
    formats.put("csv", "s%d,%d%n");
    formats.put("jsonl", "{\"sensor\": \"s%d\", \"value\": %d}%n");
    for (Map.Entry<String, String> format : formats.entrySet()) {
      List<Run> runs = new ArrayList<>();
      for (int size : List.of(100_000, 1_000_000)) {
        String file = "reading." + format.getKey();
        processes.write(
            file,
            IntStream.range(0, size)
                .mapToObj(i -> format.getValue().formatted(i / 10, i))
                .collect(joining()));
        runs.add(processes.coda(0, "query", file, "--goal", "reading(S, V)", "--count"));
      }
      Processes.row(
          "." + format.getKey(),
          runs.get(0),
          runs.get(1),
          runs.get(1).over(runs.get(0)),
          runs.get(1).megabytes() + " MB");
    }
  }
}
