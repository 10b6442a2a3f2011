package coda.bench;

import coda.bench.Processes.Run;
import java.util.List;
import java.util.Locale;

/** The compiler and the verifier, as whole processes. */
final class VerifierSuite {
  private VerifierSuite() {}

  /** Each function calls the one before it twice, so the program unfolds to 2^n calls. */
  static void programs(Processes processes) throws Exception {
    Processes.heading("Functions", "Time", "Against 1,000");
    Run first = null;
    for (int size : List.of(1000, 10_000, 100_000)) {
      StringBuilder app =
          new StringBuilder("let f0 () = tell lit; adapt { | lit -> () }; retract lit\n");
      for (int i = 1; i < size; i++) {
        app.append("let f%d () = f%d (); f%d ()\n".formatted(i, i - 1, i - 1));
      }
      processes.write("chain.coda", app.append("let main () = f%d ()\n".formatted(size - 1)));
      Run run = processes.coda(0, "verify", "chain.coda");
      first = first == null ? run : first;
      Processes.row(String.format(Locale.ROOT, "%,d", size), run, run.over(first));
    }
  }
}
