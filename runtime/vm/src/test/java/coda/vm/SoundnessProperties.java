package coda.vm;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.Source;
import coda.support.DeepStack;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/**
 * No accepted app fails to adapt. More than that: each place where a run fails is in the verdict.
 */
class SoundnessProperties {
  private record Outcome(boolean isAccepted, boolean hasFailed) {}

  @Property(seed = "3")
  void everyFailureOfARealRunIsForeseen(@ForAll Random random) {
    // One switch to a deep stack for the whole trial is far cheaper than one for each call.
    Outcome outcome = DeepStack.call(() -> check(new RandomApp(random)));
    Statistics.label("accepted")
        .collect(outcome.isAccepted)
        .coverage(c -> c.check(true).percentage(p -> p > 30));
    Statistics.label("a run fails")
        .collect(outcome.hasFailed)
        .coverage(c -> c.check(true).percentage(p -> p > 10));
  }

  private static Outcome check(RandomApp app) {
    AllRuns runs = new AllRuns(app.host);
    Program program = compile(app.text);
    Set<String> refuted = new TreeSet<>();
    Set<String> failed =
        runs.explore(
            program,
            finished ->
                RandomApp.GOALS.stream()
                    .filter(goal -> !finished.query(goal).holds())
                    .forEach(refuted::add));

    Verdict verdict = runs.host.verify(program);
    assertThat(verdict.outcome()).as(app.text).isNotEqualTo(Verdict.Outcome.UNDECIDED);
    assertThat(verdict.failures().stream().map(f -> f.span().toString()))
        .as("%s\n%s", app.host, app.text)
        .containsAll(failed);

    // Most mistakes in an effect make no dispatch of the app fail, so add those that they would.
    String probes =
        refuted.stream()
            .map(goal -> "if Random.bool () then adapt { " + goal + " -> () } else\n")
            .collect(joining());
    Verdict probed = runs.host.verify(compile(app.text + ";\n" + probes + "()"));
    assertThat(probed.failures().stream().map(failure -> failure.span().text()))
        .as("%s\n%s", app.host, app.text)
        .containsAll(refuted.stream().map(goal -> "adapt { " + goal + " -> () }").toList());
    return new Outcome(verdict.isViable(), !failed.isEmpty());
  }

  private static Program compile(String text) {
    Compilation compilation = Coda.compile(new Source("app.coda", text));
    assertThat(compilation.diagnostics())
        .as(text)
        .noneMatch(d -> d.severity() != Diagnostic.Severity.WARNING);
    return compilation.orElseThrow();
  }
}
