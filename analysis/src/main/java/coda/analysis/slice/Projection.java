package coda.analysis.slice;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Copies formulas to a program that has only some of their variables. What is left out counts as
 * whatever lets the formula hold, so a copy holds at least where its original does.
 */
public final class Projection {
  /** A gate with more inputs is left out whole, until it is opened. */
  private static final int MAX_INPUTS = 32;

  private record Key(Formula formula, boolean upper) {}

  /** The variables and the large gates that a copy has had to do without. */
  public final Set<Formula> omitted = new LinkedHashSet<>();

  private final FormulaFactory formulas;
  private final Map<Integer, Formula> variables;
  private final Set<Formula> opened;
  private final Function<Formula, Optional<Formula>> standIn;
  private final Map<Key, Formula> copies = new HashMap<>();

  /**
   * Takes the copy of each variable that is kept, and the gates that are copied however large.
   *
   * @param standIn may give a variable to take the place of a gate that is left out
   */
  public Projection(
      FormulaFactory formulas,
      Map<Integer, Formula> variables,
      Set<Formula> opened,
      Function<Formula, Optional<Formula>> standIn) {
    this.standIn = standIn;
    this.formulas = formulas;
    this.variables = variables;
    this.opened = opened;
  }

  /** Tells whether a gate is left out until it is opened. */
  public static boolean isLarge(Formula gate) {
    return gate.kind == Formula.Kind.FIXPOINT || gate.parts.size() > MAX_INPUTS;
  }

  public Formula of(Formula formula) {
    return copy(formula, true);
  }

  /** Returns bounds that are as tight as what is kept allows. */
  public TruthBounds of(TruthBounds truth) {
    Formula may = copy(truth.may(), true);
    return new TruthBounds(
        truth.isExact() && isFaithful(truth) ? may : copy(truth.sure(), false), may);
  }

  /** Tells whether the copy of a truth has a variable in place of all that it leaves out. */
  public boolean isFaithful(TruthBounds truth) {
    return GraphAlgorithms.reachable(
            List.of(truth.sure(), truth.may()),
            (Formula each) -> isLeftOut(each) ? List.of() : each.parts)
        .stream()
        .noneMatch(each -> isLeftOut(each) && standInFor(each).isEmpty());
  }

  private boolean isLeftOut(Formula formula) {
    return formula.kind == Formula.Kind.VARIABLE
        ? !variables.containsKey(formula.variable)
        : isLarge(formula) && !opened.contains(formula);
  }

  private Optional<Formula> standInFor(Formula formula) {
    return formula.kind == Formula.Kind.VARIABLE ? Optional.empty() : standIn.apply(formula);
  }

  int size() {
    return copies.size();
  }

  /** Under a negation the bound turns round, from an upper one to a lower one. */
  private Formula copy(Formula formula, boolean upper) {
    if (formula.isConstant()) {
      return formula;
    }
    Formula copy =
        formula.kind == Formula.Kind.VARIABLE
            ? variables.get(formula.variable)
            : copies.get(new Key(formula, upper));
    if (copy != null) {
      return copy;
    }
    if (isLeftOut(formula)) {
      omitted.add(formula);
      return standInFor(formula).orElse(upper ? Formula.TRUE : Formula.FALSE);
    }
    if (formula.kind == Formula.Kind.FIXPOINT) {
      Formula fixpoint = formulas.fixpoint();
      copies.put(new Key(formula, upper), fixpoint);
      formula.parts.forEach(part -> fixpoint.include(copy(part, upper)));
      return fixpoint;
    }
    List<Formula> parts = new ArrayList<>();
    for (Formula part : formula.parts) {
      parts.add(copy(part, upper != (formula.kind == Formula.Kind.NOT)));
    }
    copy =
        formula.kind == Formula.Kind.NOT
            ? formulas.not(parts.get(0))
            : formula.kind == Formula.Kind.AND ? formulas.and(parts) : formulas.or(parts);
    copies.put(new Key(formula, upper), copy);
    return copy;
  }
}
