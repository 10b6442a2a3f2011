package coda.bench;

import coda.bench.Processes.Run;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;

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

  /** Large state spaces, beside the largest of the first kind that SPIN searches in seconds. */
  static void states(Processes processes) throws Exception {
    Run spin = spinOnSettings(processes);
    Processes.heading("Workload", "Time", "Memory", "SPIN on settings 20 / this");
    Processes.row(
        "SPIN, settings 20 (the search alone)", spin, spin.megabytes() + " MB", spin.over(spin));
    for (boolean broken : List.of(false, true)) {
      for (VerificationWorkload workload :
          List.of(
              VerificationWorkload.settings(200, broken),
              VerificationWorkload.pool(60, broken),
              VerificationWorkload.failover(100, broken))) {
        processes.write("app.coda", workload.app());
        processes.write("host.dl", workload.host());
        Run run = processes.coda(broken ? 1 : 0, "verify", "app.coda", "--host", "host.dl");
        Processes.row(
            workload.name() + (broken ? ", broken" : ""),
            run,
            run.megabytes() + " MB",
            spin.over(run));
      }
    }
  }

  private static Run spinOnSettings(Processes processes) throws Exception {
    compileForSpin(processes, VerificationWorkload.settingsForSpin(20));
    Run spin = processes.median(3, 0, "./pan", "-w26");
    if (!spin.output().contains("errors: 0") || !spin.output().contains("1048576 states, stored")) {
      throw new IllegalStateException("SPIN did not search all states:\n" + spin.output());
    }
    return spin;
  }

  private static void compileForSpin(Processes processes, String model) throws Exception {
    processes.write("model.pml", model);
    processes.median(1, 0, "sh", "-c", "spin -a model.pml && cc -O2 -DSAFETY -DBFS -o pan pan.c");
  }

  /**
   * Houses of many rooms, beside SPIN on twenty settings and on the largest such house that it
   * finishes.
   */
  static void houses(Processes processes) throws Exception {
    Run spin = spinOnSettings(processes);
    Processes.heading(
        "House", "200 rooms", "SPIN's " + spin + " / this", "2,000 rooms", "Against 200", "Memory");
    for (HouseWorkload house : HouseWorkload.values()) {
      for (boolean broken : List.of(false, true)) {
        Run small = house.verify(processes, 200, broken);
        Run large = house.verify(processes, 2000, broken);
        Processes.row(
            house.name().toLowerCase(Locale.ROOT) + (broken ? ", broken" : ""),
            small,
            spin.over(small),
            large,
            large.over(small),
            large.megabytes() + " MB");
      }
    }
    Processes.heading("Rooms of `rest`", "SPIN");
    for (int rooms = 4; ; rooms++) {
      compileForSpin(processes, HouseWorkload.restForSpin(rooms));
      Run run = processes.median(1, 0, "sh", "-c", "timeout 60 ./pan -w26; true");
      boolean finished =
          run.output().contains("errors: 0")
              && !run.output().contains("not completed")
              && run.seconds() < 60;
      Processes.row(rooms, finished ? run : "not finished in a minute");
      if (!finished) {
        return;
      }
    }
  }

  static void phones(Processes processes) throws Exception {
    Set<String> phones = new LinkedHashSet<>();
    for (Random random = new Random(1); phones.size() < 1000; ) {
      phones.add(VerificationWorkload.phone(random));
    }
    int number = 0;
    for (String phone : phones) {
      processes.write("phones/" + number++ + ".dl", phone);
    }
    Path museum = Path.of("apps/museum").toAbsolutePath();
    Run one = processes.coda(0, "verify", museum + "/guide.coda", "--host", museum + "/phone.dl");
    Run all = processes.coda(1, "verify", museum + "/guide.coda", "--host", "phones");
    Processes.heading("One phone", "1,000 phones", "Ratio", "Verdicts");
    Processes.row(
        one,
        all,
        all.over(one),
        all.output()
            .lines()
            .filter(line -> line.matches("\\d+ viable.*"))
            .findFirst()
            .orElseThrow());
  }
}
