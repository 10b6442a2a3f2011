package coda.bench;

import coda.context.Source;
import coda.vm.Coda;
import coda.vm.Host;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * One change among many running times: a door opens or shuts, and a millisecond passes, in which a
 * time may run out. All the other doors are open, and their times are far from running out.
 */
final class RunningTimesSuite {
  private static final int CHANGES = 4000;
  private static final int ROUNDS = 21;
  private static final String APP =
      """
      context { system door(int), open(int).  aired(D) :- open(D) within 1ms. }
      on open(?d) for 30d -> println "${d} is open"
      on door(?d), not aired(?d) -> ()
      """;

  private RunningTimesSuite() {}

  /** The two hosts take turns, so that both meet the same JIT and the same load. */
  static void changes() {
    Host small = hostWith(100);
    Host large = hostWith(100_000);
    double[] few = new double[ROUNDS];
    double[] many = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      few[round] = microseconds(small, 100);
      many[round] = microseconds(large, 100_000);
    }
    Arrays.sort(few);
    Arrays.sort(many);
    int median = ROUNDS / 2;
    Processes.heading("Running times", "A change", "Against 100");
    Processes.row("100", String.format(Locale.ROOT, "%.0f µs", few[median]), "");
    Processes.row(
        "100,000",
        String.format(Locale.ROOT, "%.0f µs", many[median]),
        String.format(Locale.ROOT, "%.1f×", many[median] / few[median]));
  }

  /** Returns the time of one change, in the median round. */
  private static Host hostWith(int doors) {
    Host host = Host.builder().source(new Source("host.dl", "volatile open(_).")).build();
    host.change(
        List.of(),
        IntStream.range(0, doors)
            .mapToObj(door -> "door(" + door + "), open(" + door + ")")
            .toList());
    host.loadUnverified(Coda.compile(new Source("app.coda", APP)).orElseThrow()).start();
    return host;
  }

  /** Runs one round, and returns the time of a change. */
  private static double microseconds(Host host, int doors) {
    long start = System.nanoTime();
    for (int i = 0; i < CHANGES; i++) {
      List<String> door = List.of("open(" + i / 2 * 7919 % doors + ")");
      host.change(i % 2 == 0 ? door : List.of(), i % 2 == 0 ? List.of() : door);
      host.advance(Duration.ofMillis(1));
    }
    return (System.nanoTime() - start) / 1000.0 / CHANGES;
  }
}
