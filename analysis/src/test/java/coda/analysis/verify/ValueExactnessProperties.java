package coda.analysis.verify;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Engine;
import coda.analysis.Verdict;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** Values from finite sets are followed exactly: the verdict is that of a direct interpreter. */
class ValueExactnessProperties {
  @Property(seed = "10", tries = 300)
  void anAppIsViableExactlyIfNoRunOfItFails(@ForAll long seed, @ForAll Engine engine) {
    FiniteValueApp app = new FiniteValueApp(new Random(seed));
    String shown = app.host + "\n" + app.text;
    List<String> lines = app.text.lines().toList();

    Verdict verdict = Verdicts.of(app.text, app.host, engine);

    boolean safe = app.failures.isEmpty() && !app.breaksInvariant;
    assertThat(verdict.outcome())
        .as("%s", shown)
        .isEqualTo(safe ? Verdict.Outcome.VIABLE : Verdict.Outcome.REJECTED);
    if (!app.breaksInvariant) {
      assertThat(verdict.failures().stream().map(failure -> lines.get(failure.span().line() - 1)))
          .as("%s", shown)
          .containsExactlyInAnyOrderElementsOf(
              app.failures.stream().map(place -> "adapt { // " + place).toList());
    }
    Statistics.label("accepted")
        .collect(safe)
        .coverage(
            coverage -> {
              coverage.check(true).percentage(p -> p > 25);
              coverage.check(false).percentage(p -> p > 25);
            });
  }
}
