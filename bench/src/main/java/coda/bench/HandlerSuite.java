package coda.bench;

import coda.context.Source;
import coda.vm.Coda;
import coda.vm.Host;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Handlers of goals and of windows, each at one size and at ten times that size. */
final class HandlerSuite {
  private static final int TELLS = 30_000;
  private static final int EVENTS = 1_000_000;

  private static final String PLAIN = "d(?x)";
  private static final String SPLICED = "d(?x), ?x >= $least";

  /** Events are sent in batches, each of which stays within the limit on one settling. */
  private static final int BATCH = 2000;

  private static final String EVENT_TYPES =
      "event Fill = {first : int, limit : int}\nevent One = {value : int}\n";
  private static final String ONE_BY_ONE =
      "on Fill f -> List.iter (fun value -> emit One {value}) (List.range f.first f.limit)\n";

  /** A way to tell {@code d(0)}, {@code d(1)} and so on. */
  private enum Teller {
    /** The handler runs for 10,000 of them, which is the limit, and the rest are passed over. */
    ONE_ACTIVATION(
        "In one activation",
        "on Fill f -> List.iter (fun i -> tell d($i)) (List.range f.first f.limit)"),
    OUTSIDE("One at a time, from outside", "context { system d(int). }"),
    HANDLER("One at a time, from a handler", ONE_BY_ONE + "on One e -> tell d($e.value)");

    final String title;
    final String code;

    Teller(String title, String code) {
      this.title = title;
      this.code = code;
    }
  }

  private HandlerSuite() {}

  static void growth() {
    Processes.heading("Tells", "Goal", "30,000", "300,000", "Ratio");
    row(Teller.ONE_ACTIVATION, PLAIN);
    row(Teller.ONE_ACTIVATION, SPLICED);
    row(Teller.OUTSIDE, SPLICED);
    row(Teller.HANDLER, PLAIN);
    row(Teller.HANDLER, SPLICED);
    row(Teller.HANDLER, "d(X), X < 0");
    System.out.println();
    Processes.heading("A million events", "A window of 1,000", "Of 10,000", "Ratio");
    row(List.of("The handler reads the oldest"), 1000, HandlerSuite::window);
  }

  private static void row(Teller teller, String goal) {
    row(List.of(teller.title, "`" + goal + "`"), TELLS, size -> tells(teller, goal, size));
  }

  /** The first run warms the code up. */
  private static void row(List<String> labels, int size, IntFunction<Runnable> work) {
    work.apply(size).run();
    double small = seconds(work.apply(size));
    double large = seconds(work.apply(10 * size));
    List<String> cells = new ArrayList<>(labels);
    cells.add(String.format(Locale.ROOT, "%.2f s", small));
    cells.add(String.format(Locale.ROOT, "%.2f s", large));
    cells.add(String.format(Locale.ROOT, "%.1f×", large / small));
    Processes.row(cells.toArray());
  }

  /** Returns the CPU time of all threads, as a host runs handlers on one of its own. */
  private static double seconds(Runnable work) {
    System.gc();
    Duration before = cpuTime();
    work.run();
    return cpuTime().minus(before).toMillis() / 1000.0;
  }

  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  private static Runnable tells(Teller teller, String goal, int count) {
    String app = teller.code + "\nlet least = 0\non " + goal + " -> ()";
    if (teller == Teller.OUTSIDE) {
      Host host = start("volatile d(_).", app);
      return () -> IntStream.range(0, count).forEach(i -> host.tell("d(" + i + ")"));
    }
    return filling(start("", app), count, teller == Teller.HANDLER ? BATCH : count);
  }

  private static Runnable window(int size) {
    String handler =
        """
        on One last %d as events -> match events with {
          | oldest :: _ -> if oldest.value < 0 then println "negative"
          | [] -> ()
        }
        """
            .formatted(size);
    return filling(start("", ONE_BY_ONE + handler), EVENTS, BATCH);
  }

  private static Runnable filling(Host host, int count, int batch) {
    return () -> {
      for (int i = 0; i < count; i += batch) {
        host.emit("Fill", Map.of("first", i, "limit", i + batch));
      }
    };
  }

  private static Host start(String facts, String app) {
    Host host =
        Host.builder()
            .source(new Source("host.dl", facts))
            .onError(
                (failed, error) -> {
                  if (!String.valueOf(error.getMessage()).contains("does not settle")) {
                    throw error;
                  }
                })
            .build();
    host.loadUnverified(Coda.compile(new Source("app.coda", EVENT_TYPES + app)).orElseThrow())
        .start();
    return host;
  }
}
