package coda.analysis.ground;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/**
 * A pseudo-Boolean sum: each formula that holds adds its weight.
 *
 * <p>A threshold on it is encoded as a decision diagram over the formulas, as in "Translating
 * Pseudo-Boolean Constraints into SAT". For "at most k of n" that is a sequential counter, with
 * about n·k gates.
 */
final class WeightedSum {
  private record Addend(Formula holds, BigDecimal weight) {}

  private final FormulaFactory formulas;
  private final Runnable step;

  /** Each weight is positive: a negative one is moved to the negation of its formula. */
  private final List<Addend> addends = new ArrayList<>();

  private BigDecimal least = BigDecimal.ZERO;
  private BigDecimal greatest = BigDecimal.ZERO;

  /** Takes what to call for each node that is looked at. */
  WeightedSum(FormulaFactory formulas, Runnable step) {
    this.formulas = formulas;
    this.step = step;
  }

  void add(Formula holds, BigDecimal weight) {
    if (holds == Formula.TRUE) {
      least = least.add(weight);
      greatest = greatest.add(weight);
    } else if (holds != Formula.FALSE && weight.signum() > 0) {
      addends.add(new Addend(holds, weight));
      greatest = greatest.add(weight);
    } else if (holds != Formula.FALSE && weight.signum() < 0) {
      addends.add(new Addend(formulas.not(holds), weight.negate()));
      least = least.add(weight);
    }
  }

  BigDecimal least() {
    return least;
  }

  BigDecimal greatest() {
    return greatest;
  }

  /** Returns where the sum has each of its values, unless it has more than a number of them. */
  Optional<Map<BigDecimal, Formula>> values(int limit) {
    if (addends.size() >= limit) {
      return Optional.empty();
    }
    Map<BigDecimal, Formula> values = new TreeMap<>(Map.of(least, Formula.TRUE));
    for (Addend addend : addends) {
      Map<BigDecimal, Formula> next = new TreeMap<>();
      BinaryOperator<Formula> either = (a, b) -> formulas.or(List.of(a, b));
      values.forEach(
          (sum, where) -> {
            next.merge(sum, formulas.and(where, formulas.not(addend.holds)), either);
            next.merge(sum.add(addend.weight), formulas.and(where, addend.holds), either);
          });
      if (next.size() > limit) {
        return Optional.empty();
      }
      values = next;
    }
    return Optional.of(values);
  }

  /**
   * Returns where the sum passes a test, which must accept every number above one that it accepts.
   */
  Formula reaches(java.util.function.Predicate<BigDecimal> isEnough) {
    return new Diagram(isEnough).node(0, least, greatest);
  }

  private final class Diagram {
    private final java.util.function.Predicate<BigDecimal> isEnough;

    /** For each addend, the nodes that test it, by the sum of those before. */
    private final List<NavigableMap<BigDecimal, Formula>> levels = new ArrayList<>();

    Diagram(java.util.function.Predicate<BigDecimal> isEnough) {
      this.isEnough = isEnough;
      addends.forEach(addend -> levels.add(new TreeMap<>()));
    }

    /** Takes the sum so far, and what that becomes if all further addends hold. */
    Formula node(int level, BigDecimal sum, BigDecimal atMost) {
      step.run();
      if (isEnough.test(sum)) {
        return Formula.TRUE;
      }
      if (!isEnough.test(atMost)) {
        return Formula.FALSE;
      }
      // The test is monotone, so a sum between two that have one node has that node too.
      Map.Entry<BigDecimal, Formula> below = levels.get(level).floorEntry(sum);
      Map.Entry<BigDecimal, Formula> above = levels.get(level).ceilingEntry(sum);
      if (below != null && above != null && below.getValue() == above.getValue()) {
        return below.getValue();
      }
      Addend addend = addends.get(level);
      Formula with = node(level + 1, sum.add(addend.weight), atMost);
      Formula without = node(level + 1, sum, atMost.subtract(addend.weight));
      // This is written as a conjunction, since slicing would check each option of a disjunction
      // apart.
      Formula node =
          with == without ? with : formulas.and(with, formulas.or(List.of(addend.holds, without)));
      levels.get(level).put(sum, node);
      return node;
    }
  }
}
