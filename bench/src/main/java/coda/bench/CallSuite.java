package coda.bench;

import java.util.Locale;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs each version of {@link CallBenchmark} on one thread and on two. */
final class CallSuite {
  /** Decisions a second. */
  private record Rates(Result<?> oneThread, Result<?> twoThreads) {}

  private CallSuite() {}

  static void decisions() throws RunnerException {
    Rates planner = measure("cel", "runtime", "planner");
    Rates standard = measure("cel", "runtime", "standard");
    Rates cel = planner.oneThread.getScore() > standard.oneThread.getScore() ? planner : standard;
    Processes.heading(
        "In", "One thread", "Against the faster cel-java", "Two threads", "Two / one");
    row("cel-java, planner runtime", planner, cel);
    row("cel-java, standard runtime", standard, cel);
    row("Coda", measure("coda", "unread", "0"), cel);
    row("Coda, with a million unread facts", measure("coda", "unread", "1000000"), cel);
    row("Hand-written Java", measure(version("java")), cel);
  }

  private static ChainedOptionsBuilder version(String method) {
    return new OptionsBuilder()
        .include(CallBenchmark.class.getName() + "." + method + "$")
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
  }

  private static Rates measure(String method, String parameter, String value)
      throws RunnerException {
    return measure(version(method).param(parameter, value));
  }

  private static Rates measure(ChainedOptionsBuilder version) throws RunnerException {
    return new Rates(
        new Runner(version.threads(1).build()).runSingle().getPrimaryResult(),
        new Runner(version.threads(2).build()).runSingle().getPrimaryResult());
  }

  private static void row(String name, Rates rates, Rates cel) {
    Processes.row(
        name,
        millions(rates.oneThread),
        ratio(rates.oneThread, cel.oneThread),
        millions(rates.twoThreads),
        ratio(rates.twoThreads, rates.oneThread));
  }

  private static String millions(Result<?> rate) {
    return String.format(
        Locale.ROOT, "%.2f ± %.2f million/s", rate.getScore() / 1e6, rate.getScoreError() / 1e6);
  }

  private static String ratio(Result<?> rate, Result<?> other) {
    return String.format(Locale.ROOT, "%.1f×", rate.getScore() / other.getScore());
  }
}
