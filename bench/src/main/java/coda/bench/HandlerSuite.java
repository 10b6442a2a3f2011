package coda.bench;

import coda.context.Source;
import coda.vm.Coda;
import coda.vm.Host;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;

/** Handlers of goals and of windows, each at one size and at ten times that size. */
final class HandlerSuite {
  private static final int TELLS = 30_000;
  private static final int EVENTS = 200_000;

  /** One settling may run this many handlers, so a larger batch of answers would be cut short. */
  private static final int BATCH = 10_000;

  /** A way to tell {@code d(0)}, {@code d(1)} and so on. */
  private enum Teller {
    ONE_ACTIVATION("In one activation"),
    BATCHES("In activations of 10,000"),
    OUTSIDE("One at a time, from outside"),
    HANDLER("One at a time, from a handler");

    final String title;

    Teller(String title) {
      this.title = title;
    }
  }

  private HandlerSuite() {}

  static void growth() {
    Processes.heading("Tells", "Goal", "30,000", "300,000", "Ratio");
    for (Teller teller : Teller.values()) {
      for (String goal : List.of("d(?x)", "d(?x), ?x >= $least")) {
        row(List.of(teller.title, "`" + goal + "`"), TELLS, size -> tells(teller, goal, size));
      }
    }
    row(
        List.of(Teller.HANDLER.title, "`d(X), X < 0`"),
        TELLS,
        size -> tells(Teller.HANDLER, "d(X), X < 0", size));
    System.out.println();
    Processes.heading("200,000 events", "A window of 1,000", "Of 10,000", "Ratio");
    row(List.of("The handler reads the oldest"), 1000, HandlerSuite::window);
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

  private static double seconds(Runnable work) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadCpuTime();
    work.run();
    return (threads.getCurrentThreadCpuTime() - start) / 1e9;
  }

  private static Runnable tells(Teller teller, String goal, int count) {
    String change =
        teller == Teller.OUTSIDE
            ? "context { system d(int). }"
            : "on Fill f -> List.iter (fun i -> tell d($i)) (List.range f.first f.limit)";
    Host host =
        start(
            teller == Teller.OUTSIDE ? "volatile d(_)." : "",
            """
        event Fill = {first : int, limit : int}
        %s
        let least = 0
        on %s -> ()
        """
                .formatted(change, goal));
    int batch = teller == Teller.ONE_ACTIVATION ? count : teller == Teller.BATCHES ? BATCH : 1;
    return () -> {
      for (int i = 0; i < count; i += batch) {
        if (teller == Teller.OUTSIDE) {
          host.tell("d(" + i + ")");
        } else {
          host.emit("Fill", Map.of("first", i, "limit", i + batch));
        }
      }
    };
  }

  private static Runnable window(int size) {
    Host host =
        start(
            "",
            """
        event Reading = {value : int}
        on Reading last %d as readings -> match readings with {
          | oldest :: _ -> if oldest.value < 0 then println "negative"
          | [] -> ()
        }
        """
                .formatted(size));
    return () -> {
      for (int i = 0; i < EVENTS; i++) {
        host.emit("Reading", Map.of("value", i));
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
    host.loadUnverified(Coda.compile(new Source("app.coda", app)).orElseThrow()).start();
    return host;
  }
}
