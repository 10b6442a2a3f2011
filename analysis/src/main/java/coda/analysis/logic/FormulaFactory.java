package coda.analysis.logic;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Makes the formulas of one verification. It folds constants, and makes no formula twice. */
public final class FormulaFactory {
  private static final int MAX_FORMULAS = 2_000_000;

  private record Shape(Formula.Kind kind, List<Formula> parts) {}

  private final VerificationBudget budget;
  private final Map<Shape, Formula> made = new HashMap<>();
  private final List<Formula> variables = new ArrayList<>();
  private int count = 2;

  public FormulaFactory(VerificationBudget budget) {
    this.budget = budget;
  }

  /** Gives up at once if a number of new formulas, which are sure to be needed, is too many. */
  public void expect(long more) {
    budget.count(count + more, MAX_FORMULAS, "formula");
  }

  public Formula newVariable() {
    variables.add(create(Formula.Kind.VARIABLE, variables.size(), List.of()));
    return variables.get(variables.size() - 1);
  }

  public Formula variable(int number) {
    return variables.get(number);
  }

  /**
   * Returns a disjunction that can be used before its options are {@linkplain Formula#include
   * included}.
   */
  public Formula fixpoint() {
    return create(Formula.Kind.FIXPOINT, -1, new LinkedHashSet<>());
  }

  public Formula not(Formula formula) {
    if (formula.isConstant()) {
      return formula == Formula.TRUE ? Formula.FALSE : Formula.TRUE;
    }
    return formula.kind == Formula.Kind.NOT
        ? formula.parts.iterator().next()
        : gate(Formula.Kind.NOT, List.of(formula));
  }

  public Formula and(Formula a, Formula b) {
    return a == Formula.TRUE ? b : b == Formula.TRUE ? a : and(List.of(a, b));
  }

  public Formula and(Collection<Formula> parts) {
    return combine(Formula.TRUE, Formula.FALSE, parts);
  }

  public Formula or(Collection<Formula> parts) {
    return combine(Formula.FALSE, Formula.TRUE, parts);
  }

  public TruthBounds not(TruthBounds truth) {
    return new TruthBounds(not(truth.may()), not(truth.sure()));
  }

  public TruthBounds both(TruthBounds a, TruthBounds b) {
    return new TruthBounds(and(a.sure(), b.sure()), and(a.may(), b.may()));
  }

  public TruthBounds all(List<TruthBounds> truths) {
    return new TruthBounds(
        and(truths.stream().map(TruthBounds::sure).toList()),
        and(truths.stream().map(TruthBounds::may).toList()));
  }

  public TruthBounds any(List<TruthBounds> truths) {
    return truths.size() == 1
        ? truths.get(0)
        : new TruthBounds(
            or(truths.stream().map(TruthBounds::sure).toList()),
            or(truths.stream().map(TruthBounds::may).toList()));
  }

  private Formula combine(Formula neutral, Formula decisive, Collection<Formula> parts) {
    Set<Formula> kept = new TreeSet<>(Comparator.comparingInt(formula -> formula.id));
    kept.addAll(parts);
    kept.remove(neutral);
    if (kept.contains(decisive)) {
      return decisive;
    }
    return kept.size() > 1
        ? gate(neutral.kind, List.copyOf(kept))
        : kept.isEmpty() ? neutral : kept.iterator().next();
  }

  private Formula gate(Formula.Kind kind, List<Formula> parts) {
    return made.computeIfAbsent(new Shape(kind, parts), shape -> create(kind, -1, parts));
  }

  private Formula create(Formula.Kind kind, int variable, Collection<Formula> parts) {
    budget.count(count, MAX_FORMULAS, "formula");
    return new Formula(count++, kind, variable, parts);
  }
}
