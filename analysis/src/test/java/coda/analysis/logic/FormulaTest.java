package coda.analysis.logic;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.Span;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class FormulaTest {
  private final FormulaFactory formulas =
      new FormulaFactory(
          new VerificationBudget(
              Span.startOf(new Source("test", "")), Duration.ofMinutes(1), progress -> {}));
  private final Formula a = formulas.newVariable();
  private final Formula b = formulas.newVariable();

  @Test
  void equalFormulasAreOneObject() {
    assertThat(formulas.and(a, b)).isSameAs(formulas.and(List.of(b, Formula.TRUE, a)));
    assertThat(formulas.not(formulas.not(a))).isSameAs(a);
  }

  @Test
  void aCycleHoldsOnlyWithSupportFromOutside() {
    Formula p = formulas.fixpoint();
    Formula q = formulas.fixpoint();
    p.include(a);
    p.include(q);
    q.include(formulas.and(p, b));

    assertThat(holds(q, 0b11)).isTrue();
    assertThat(holds(q, 0b10)).isFalse();
    assertThat(holds(q, 0b01)).isFalse();
  }

  private static boolean holds(Formula formula, long bits) {
    return new Valuation().holds(formula, State.of(BitSet.valueOf(new long[] {bits})));
  }
}
