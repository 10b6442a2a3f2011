package coda.analysis.verify;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Engine;
import coda.analysis.Verdict;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/**
 * A first-order app with constant facts is rejected at just the places where the model can fail.
 */
class ExactnessProperties {
  @Property(seed = "4")
  void theVerdictNamesExactlyThePlacesThatCanFailInTheModel(
      @ForAll Random random, @ForAll Engine engine) {
    FirstOrderApp app = new FirstOrderApp(random);

    List<String> lines = app.text.lines().toList();

    Verdict verdict = Verdicts.of(app.text, FirstOrderApp.HOST, engine);

    assertThat(verdict.outcome()).as(app.text).isNotEqualTo(Verdict.Outcome.UNDECIDED);
    assertThat(
            verdict.failures().stream()
                .map(f -> Integer.valueOf(lines.get(f.span().line() - 1).split("// ")[1])))
        .as(app.text)
        .containsExactlyInAnyOrderElementsOf(app.failures);
    Statistics.label("accepted")
        .collect(verdict.isViable())
        .coverage(
            coverage -> {
              coverage.check(true).percentage(p -> p > 25);
              coverage.check(false).percentage(p -> p > 25);
            });
  }
}
