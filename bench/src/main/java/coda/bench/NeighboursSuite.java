package coda.bench;

import coda.context.Source;
import coda.vm.App;
import coda.vm.Coda;
import coda.vm.Host;
import coda.vm.Program;
import java.util.Arrays;
import java.util.Locale;

/**
 * One more app on a host with many that it does not touch. Each app has an output of its own, under
 * a policy of its own. Both hosts have the same file.
 */
final class NeighboursSuite {
  private static final int APPS = 1000;
  private static final int ROUNDS = 101;

  private NeighboursSuite() {}

  /** The two hosts take turns, so that both meet the same JIT and the same load. */
  static void loads() {
    Host empty = hostWith(0);
    Host full = hostWith(APPS);
    Program newcomer = app(APPS);
    double[] alone = new double[ROUNDS];
    double[] among = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      alone[round] = milliseconds(empty, newcomer);
      among[round] = milliseconds(full, newcomer);
    }
    Arrays.sort(alone);
    Arrays.sort(among);
    int median = ROUNDS / 2;
    Processes.heading("Apps on the host", "Verifying and starting one more", "Against none");
    Processes.row("0", String.format(Locale.ROOT, "%.1f ms", alone[median]), "");
    Processes.row(
        "1,000",
        String.format(Locale.ROOT, "%.1f ms", among[median]),
        String.format(Locale.ROOT, "%.1f×", among[median] / alone[median]));
  }

  private static Host hostWith(int apps) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i <= APPS; i++) {
      text.append(
          "volatile open#. output heater#. never heater#, open#.\n"
              .replace("#", String.valueOf(i)));
    }
    Host host = Host.builder().source(new Source("host.dl", text.toString())).build();
    for (int i = 0; i < apps; i++) {
      host.load(app(i)).start();
    }
    return host;
  }

  private static Program app(int number) {
    String text = "context { system open#. output heater#. heater# :- not open#. }";
    return Coda.compile(
            new Source("app" + number + ".coda", text.replace("#", String.valueOf(number))))
        .orElseThrow();
  }

  private static double milliseconds(Host host, Program program) {
    long start = System.nanoTime();
    try (App app = host.load(program)) {
      app.start();
      return (System.nanoTime() - start) / 1e6;
    }
  }
}
