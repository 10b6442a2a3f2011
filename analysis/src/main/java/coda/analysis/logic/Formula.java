package coda.analysis.logic;

import coda.support.GraphAlgorithms;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node of a Boolean circuit. Equal formulas are one object. A {@linkplain FormulaFactory#fixpoint
 * fixpoint} may lie on a cycle with no negation in it, and then stands for the least fixed point.
 */
public final class Formula {
  public enum Kind {
    VARIABLE,
    NOT,
    AND,
    OR,
    FIXPOINT
  }

  public static final Formula FALSE = new Formula(0, Kind.OR, -1, List.of());
  public static final Formula TRUE = new Formula(1, Kind.AND, -1, List.of());

  public final Kind kind;

  /** The number of a variable, and otherwise -1. */
  public final int variable;

  public final Collection<Formula> parts;

  /** Counts up in the order of creation. */
  final int id;

  /** Once it has been looked for: the formulas on a cycle with this one, or this one alone. */
  @Nullable List<Formula> cycle;

  Formula(int id, Kind kind, int variable, Collection<Formula> parts) {
    this.id = id;
    this.kind = kind;
    this.variable = variable;
    this.parts = parts;
  }

  public boolean isConstant() {
    return id < 2;
  }

  /** Adds a way for this fixpoint to hold. */
  public void include(Formula option) {
    if (option != FALSE) {
      parts.add(option);
    }
  }

  /**
   * Returns the operands of this as a conjunction or a disjunction, with those of the same kind
   * opened up.
   */
  public List<Formula> flattened(Kind gate) {
    return GraphAlgorithms.reachable(
            List.of(this), (Formula part) -> part.kind == gate ? part.parts : List.of())
        .stream()
        .filter(part -> part.kind != gate)
        .toList();
  }

  /** Returns the variables that some formulas mention. */
  public static BitSet support(Collection<Formula> formulas) {
    BitSet variables = new BitSet();
    GraphAlgorithms.reachable(formulas, (Formula formula) -> formula.parts).stream()
        .filter(formula -> formula.variable >= 0)
        .forEach(formula -> variables.set(formula.variable));
    return variables;
  }

  /** Does not depend on addresses, so that no order of iteration, and no counted limit, does. */
  @Override
  public int hashCode() {
    return id * 0x9E3779B9;
  }
}
