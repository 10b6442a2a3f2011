package coda.bench;

import java.util.Locale;
import java.util.Objects;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs a JMH benchmark that has one parameter, or else several methods. */
final class Warm {
  private Warm() {}

  static void table(Class<?> benchmark, String parameter, String heading) throws RunnerException {
    Processes.heading(parameter, heading);
    for (RunResult result :
        new Runner(
                new OptionsBuilder()
                    .include(benchmark.getName())
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run()) {
      Processes.row(
          Objects.requireNonNullElse(
              result.getParams().getParam(parameter), result.getPrimaryResult().getLabel()),
          String.format(
              Locale.ROOT,
              "%.1f ± %.1f ns",
              result.getPrimaryResult().getScore(),
              result.getPrimaryResult().getScoreError()));
    }
  }
}
