package coda.analysis.logic;

import static java.util.Objects.requireNonNull;

import coda.support.GraphAlgorithms;
import coda.support.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Evaluates formulas, with memoisation, in a Boolean algebra whose elements are ints: the truth
 * values themselves, or BDDs. In either, 0 is false and 1 is true. A cycle is solved by Kleene
 * iteration.
 */
public abstract class FormulaEvaluator {
  private int[] values = new int[16];
  private int[] stamps = new int[16];
  private int stamp = 1;

  protected abstract int variable(int number);

  protected abstract int not(int value);

  /** Returns the conjunction or the disjunction of values, none of which is 0 or 1. */
  protected abstract int combine(boolean conjunction, int[] operands);

  /**
   * Hears that a value is remembered, in place of another or of 0. No other value is needed any
   * more.
   */
  protected void replaced(int old, int fresh) {}

  protected final void forget() {
    stamp++;
  }

  public final int valueOf(Formula formula) {
    if (formula.isConstant()) {
      return formula.id;
    }
    if (!isKnown(formula)) {
      if (formula.kind == Formula.Kind.FIXPOINT && cycleOf(formula).size() > 1) {
        solve(cycleOf(formula));
      } else {
        remember(formula, compute(formula));
      }
    }
    return values[formula.id];
  }

  private boolean isKnown(Formula formula) {
    return formula.id < stamps.length && stamps[formula.id] == stamp;
  }

  private void remember(Formula formula, int value) {
    if (formula.id >= stamps.length) {
      stamps = Arrays.copyOf(stamps, formula.id * 2);
      values = Arrays.copyOf(values, formula.id * 2);
    }
    int old = isKnown(formula) ? values[formula.id] : 0;
    stamps[formula.id] = stamp;
    values[formula.id] = value;
    replaced(old, value);
  }

  private int compute(Formula formula) {
    if (formula.kind == Formula.Kind.VARIABLE) {
      return variable(formula.variable);
    }
    if (formula.kind == Formula.Kind.NOT) {
      return not(valueOf(formula.parts.iterator().next()));
    }
    int neutral = formula.kind == Formula.Kind.AND ? 1 : 0;
    IntList operands = null;
    for (Formula part : formula.parts) {
      int value = part == formula ? 0 : valueOf(part);
      if (value == 1 - neutral) {
        return value;
      }
      if (value != neutral) {
        operands = operands == null ? new IntList() : operands;
        operands.add(value);
      }
    }
    return operands == null ? neutral : combine(neutral == 1, operands.toArray());
  }

  /** Starts a cycle at false, and sweeps it in the order of derivation until nothing rises. */
  private void solve(List<Formula> cycle) {
    cycle.forEach(member -> remember(member, 0));
    Map<Formula, List<Integer>> users = new HashMap<>();
    for (int i = 0; i < cycle.size(); i++) {
      for (Formula part : cycle.get(i).parts) {
        users.computeIfAbsent(part, p -> new ArrayList<>(2)).add(i);
      }
    }
    BitSet stale = new BitSet();
    stale.set(0, cycle.size());
    for (int at = 0;
        at >= 0;
        at = stale.nextSetBit(at) >= 0 ? stale.nextSetBit(at) : stale.nextSetBit(0)) {
      stale.clear(at);
      Formula member = cycle.get(at);
      int value = compute(member);
      if (value != values[member.id]) {
        remember(member, value);
        users.getOrDefault(member, List.of()).forEach(stale::set);
      }
    }
  }

  private static List<Formula> cycleOf(Formula fixpoint) {
    if (fixpoint.cycle == null) {
      for (List<Formula> component :
          GraphAlgorithms.components(
              List.of(fixpoint),
              (Formula f) ->
                  f.parts.stream()
                      .filter(part -> part.cycle == null && !part.isConstant())
                      .toList())) {
        component.sort(Comparator.comparingInt(member -> member.id));
        component.forEach(member -> member.cycle = component);
      }
    }
    return requireNonNull(fixpoint.cycle);
  }
}
