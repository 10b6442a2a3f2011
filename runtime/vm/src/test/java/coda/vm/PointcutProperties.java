package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import coda.context.Diagnostic;
import coda.context.Source;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** The verifier relies on the types, so no nesting of pointcuts or stacks may get past them. */
class PointcutProperties {
  /** {@link AllRuns} fails on a run that crashes, as one does if advice gets the wrong type. */
  @Property(seed = "3")
  void adviceOnlyGetsValuesOfItsType(@ForAll Random random) {
    RandomPointcuts app = new RandomPointcuts(random);
    Compilation compilation = Coda.compile(new Source("app.coda", app.text));
    assertThat(compilation.diagnostics())
        .as(app.text)
        .allMatch(refusal -> refusal.code().equals("type-mismatch"));
    compilation
        .program()
        .ifPresent(
            program ->
                assertThatCode(() -> new AllRuns("").explore(program, finished -> {}))
                    .as(app.text)
                    .doesNotThrowAnyException());

    boolean accepted = compilation.program().isPresent();
    Statistics.label("nested")
        .collect(app.nests ? (accepted ? "accepted" : "refused") : "not nested")
        .coverage(
            c -> {
              c.check("accepted").percentage(p -> p > 10);
              c.check("refused").percentage(p -> p > 10);
            });
  }

  @Property(seed = "3", tries = 300)
  void anExternIsAcceptedJustIfItTakesPlainData(@ForAll Random random) {
    RandomPointcuts app = new RandomPointcuts(random);
    assertThat(Coda.compile(new Source("app.coda", app.extern)).diagnostics())
        .as(app.extern)
        .map(Diagnostic::code)
        .isEqualTo(app.plain ? List.of() : List.of("extern-type"));
  }
}
