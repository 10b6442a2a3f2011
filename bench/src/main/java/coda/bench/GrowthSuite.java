package coda.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;

/**
 * Programs that are large in one way, each at two sizes. Ten times the size should take at most ten
 * times as long.
 */
final class GrowthSuite {
  /**
   * A program of any size.
   *
   * @param largeExit the exit code at ten times the size, which is 2 if that is past a limit
   */
  private record Workload(
      String name, int size, int largeExit, String command, IntFunction<String> app) {}

  private static final List<Workload> WORKLOADS =
      List.of(
          new Workload(
              "Selections from a parameter",
              2400,
              0,
              "verify",
              n ->
                  "let f r =\n"
                      + lines(n, "ignore (r.f# + 1);")
                      + "()\nlet main () = f "
                      + record(n)),
          new Workload(
              "Selections from a `let`",
              3000,
              0,
              "verify",
              n -> "let r = " + record(n) + "\nlet main () =\n" + lines(n, "ignore r.f#;") + "()"),
          new Workload(
              "Selections, past the limit on a type",
              4000,
              2,
              "verify",
              n ->
                  "let f r =\n"
                      + lines(n, "ignore (r.f# + 1);")
                      + "()\nlet main () = f "
                      + record(n)),
          new Workload(
              "Chained record updates",
              3000,
              0,
              "verify",
              n ->
                  "let main () = let r = {} in\n"
                      + lines(n, "let r = {r with f# = #} in")
                      + "ignore r.f0"),
          new Workload(
              "`with` scopes in a row",
              3000,
              0,
              "verify",
              n -> "let main () =\n" + lines(n, "with p# do adapt { | p# -> () } done;") + "()"),
          new Workload(
              "Cases that `proceed`",
              6000,
              0,
              "verify",
              n ->
                  "context {\n"
                      + lines(n, "p(#).")
                      + "}\nlet main () = adapt {\n"
                      + lines(n, "| p(#) -> proceed")
                      + "| _ -> () }"),
          new Workload(
              "Events, under `check --types`",
              15_000,
              0,
              "check --types",
              n -> lines(n, "event E# = {at : int, f# : int}")),
          new Workload(
              "A chain of handlers",
              5000,
              0,
              "verify",
              n ->
                  "every 1s -> tell s0\n"
                      + VerificationWorkload.each(
                          n, i -> "on s" + i + " -> tell s" + (i + 1) + "\n")));

  private GrowthSuite() {}

  static void sizes(Processes processes) throws Exception {
    Processes.heading("Program", "Size", "Time", "At ten times the size", "Ratio");
    for (Workload workload : WORKLOADS) {
      Processes.Run small = run(processes, workload, workload.size, 0);
      Processes.Run large = run(processes, workload, 10 * workload.size, workload.largeExit);
      Processes.row(
          workload.name,
          String.format(Locale.ROOT, "%,d", workload.size),
          small,
          large,
          large.over(small));
    }
  }

  private static Processes.Run run(Processes processes, Workload workload, int size, int exit)
      throws Exception {
    processes.write("app.coda", workload.app.apply(size));
    List<String> command = new ArrayList<>(List.of(Processes.CODA));
    command.addAll(List.of(workload.command.split(" ")));
    command.add("app.coda");
    return processes.median(1, exit, command.toArray(String[]::new));
  }

  private static String record(int fields) {
    return "{" + lines(fields - 1, "f# = #,") + "f" + (fields - 1) + " = 0}";
  }

  /** Repeats a line, with its number in place of each {@code #}. */
  private static String lines(int count, String line) {
    return VerificationWorkload.each(count, i -> line.replace("#", Integer.toString(i)) + "\n");
  }
}
