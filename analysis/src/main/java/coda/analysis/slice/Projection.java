package coda.analysis.slice;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Copies formulas to a program that has only some of their variables. What is left out counts as
 * whatever lets the formula hold, so a copy holds at least where its original does.
 */
final class Projection {
  /** A gate with more inputs is left out whole, until it is opened. */
  private static final int MAX_INPUTS = 32;

  private record Key(Formula formula, boolean upper) {}

  /** The variables and the large gates that a copy has had to do without. */
  final Set<Formula> omitted = new LinkedHashSet<>();

  private final FormulaFactory formulas;
  private final Map<Integer, Formula> variables;
  private final Set<Formula> opened;
  private final Map<Key, Formula> copies = new HashMap<>();

  /** Takes the copy of each variable that is kept, and the gates that are copied however large. */
  Projection(FormulaFactory formulas, Map<Integer, Formula> variables, Set<Formula> opened) {
    this.formulas = formulas;
    this.variables = variables;
    this.opened = opened;
  }

  Formula of(Formula formula) {
    return copy(formula, true);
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
    boolean large = formula.kind == Formula.Kind.FIXPOINT || formula.parts.size() > MAX_INPUTS;
    if (formula.kind == Formula.Kind.VARIABLE || (large && !opened.contains(formula))) {
      omitted.add(formula);
      return upper ? Formula.TRUE : Formula.FALSE;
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
