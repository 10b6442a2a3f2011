package coda.bench;

import static java.util.stream.Collectors.joining;

import coda.bench.Processes.Run;
import java.util.List;
import java.util.stream.IntStream;

/** Rules as one would write them, beside the same rules specialised or factored by hand. */
final class DemandSuite {
  private static final String SEARCH = "from(Y) :- edge(0, Y). from(Z) :- from(Y), edge(Y, Z).";
  private static final String COUNTER = "n(0). n(M) :- n(N), N < 200000, M = N + 1, ";

  private DemandSuite() {}

  static void goals(Processes processes) throws Exception {
    Processes.heading("Rules", "As written", "By hand", "Ratio");
    processes.write("facts.dl", facts(100_000, "edge(%d, %d)."));
    Run search = count(processes, SEARCH, "from(X)");
    for (String body :
        List.of("reach(X, Y), edge(Y, Z)", "edge(X, Y), reach(Y, Z)", "reach(X, Y), reach(Y, Z)")) {
      String rules = "reach(X, Y) :- edge(X, Y). reach(X, Z) :- " + body + ".";
      row(body, count(processes, rules, "reach(0, X)"), search);
    }
    processes.write("facts.dl", facts(1000, "f(%d). g(%d)."));
    row(
        "f(Y), g(Y)",
        count(processes, COUNTER + "f(Y), g(Y).", "n(X)"),
        count(processes, COUNTER + "both. both :- f(Y), g(Y).", "n(X)"));
  }

  private static String facts(int count, String format) {
    return IntStream.range(0, count)
        .mapToObj(i -> format.formatted(i, i + 1))
        .collect(joining("\n"));
  }

  private static Run count(Processes processes, String rules, String goal) throws Exception {
    processes.write("rules.dl", rules);
    return processes.coda(0, "query", "facts.dl", "rules.dl", "--goal", goal, "--count");
  }

  private static void row(String body, Run written, Run byHand) {
    if (!written.output().equals(byHand.output())) {
      throw new IllegalStateException("the two forms disagree on " + body);
    }
    Processes.row("`" + body + "`", written, byHand, written.over(byHand));
  }
}
