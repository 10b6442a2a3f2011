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
  private static final int CHANGES = 10_000;
  private static final int ROUNDS = 5;
  private static final String APP =
      """
      context { system door(int), open(int).  aired(D) :- open(D) within 1ms. }
      on open(?d) for 30d -> println "${d} is open"
      on door(?d), not aired(?d) -> ()
      """;

  private RunningTimesSuite() {}

  static void changes() {
    // The first measurement only warms the JVM up.
    microseconds(100);
    double few = microseconds(100);
    double many = microseconds(100_000);
    Processes.heading("Running times", "A change", "Against 100");
    Processes.row("100", String.format(Locale.ROOT, "%.0f µs", few), "");
    Processes.row(
        "100,000",
        String.format(Locale.ROOT, "%.0f µs", many),
        String.format(Locale.ROOT, "%.1f×", many / few));
  }

  /** Returns the time of one change, in the median round. */
  private static double microseconds(int doors) {
    Host host = Host.builder().source(new Source("host.dl", "volatile open(_).")).build();
    host.change(
        List.of(),
        IntStream.range(0, doors)
            .mapToObj(door -> "door(" + door + "), open(" + door + ")")
            .toList());
    host.loadUnverified(Coda.compile(new Source("app.coda", APP)).orElseThrow()).start();
    long[] rounds = new long[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      for (int i = 0; i < CHANGES; i++) {
        List<String> door = List.of("open(" + i / 2 * 7919 % doors + ")");
        host.change(i % 2 == 0 ? door : List.of(), i % 2 == 0 ? List.of() : door);
        host.advance(Duration.ofMillis(1));
      }
      rounds[round] = System.nanoTime() - start;
    }
    Arrays.sort(rounds);
    return rounds[ROUNDS / 2] / 1000.0 / CHANGES;
  }
}
