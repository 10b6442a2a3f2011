package coda.analysis.ground;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.context.engine.Accumulator;
import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The value of an aggregate, where it has too many to list. It passes through joins and rules as
 * any value does, and makes a formula only when it is compared. Like a {@link Quantity}, it never
 * leaves the {@link Grounder}.
 */
final class Tally {
  /** Says where the value is above a constant of its own sort. */
  interface Thresholds {
    TruthBounds exceeds(Constant bound, boolean orEqual);
  }

  /** The region that it lies in. */
  final ValueRegion piece;

  /** Whether each state of the model decides it. */
  final boolean isDetermined;

  /** Whether it is of one group, and so has one value in each state of the host. */
  boolean isSingle;

  private final FormulaFactory formulas;
  private final Thresholds thresholds;
  private final Map<List<Object>, TruthBounds> known = new HashMap<>();

  Tally(ValueRegion piece, boolean isDetermined, FormulaFactory formulas, Thresholds thresholds) {
    this.piece = piece;
    this.isDetermined = isDetermined;
    this.formulas = formulas;
    this.thresholds = thresholds;
  }

  /**
   * Returns where this compares in some way with a constant or a region.
   *
   * @param onLeft whether this is the left operand
   */
  TruthBounds compare(Literal.Comparison comparison, Object other, boolean onLeft) {
    if ((ValueRegion.relations(piece, other) & ValueRegion.APART) != 0) {
      return TruthBounds.UNKNOWN;
    }
    boolean equal = comparison.accepts(0);
    if (comparison.orders()) {
      return comparison.accepts(onLeft ? 1 : -1)
          ? exceeds(other, equal)
          : formulas.not(exceeds(other, !equal));
    }
    TruthBounds same = formulas.both(exceeds(other, true), formulas.not(exceeds(other, false)));
    return equal ? same : formulas.not(same);
  }

  private TruthBounds exceeds(Object other, boolean orEqual) {
    Constant low = ValueRegion.lowOf(other);
    Constant high = ValueRegion.highOf(other);
    return new TruthBounds(
        high == null ? Formula.FALSE : threshold(high, orEqual).sure(),
        low == null ? Formula.TRUE : threshold(low, orEqual).may());
  }

  /**
   * Returns an int plus this, or minus this. This must be an int too. An overflow is the run's
   * problem.
   */
  Tally shifted(BigDecimal offset, boolean negated) {
    return derived(
        ValueRegion.of(ValueRegion.Sort.WHOLE),
        isDetermined,
        (bound, orEqual) -> {
          BigDecimal rest = Accumulator.exactly(bound).subtract(offset);
          // Of ints, those that reach a number are those that reach its ceiling.
          BigDecimal least =
              orEqual
                  ? rest.setScale(0, RoundingMode.CEILING)
                  : rest.setScale(0, RoundingMode.FLOOR).add(BigDecimal.ONE);
          return negated
              ? formulas.not(threshold(Constant.of(least.negate()), false))
              : threshold(Constant.of(least), true);
        });
  }

  /** Returns some function of this alone, of which only a region is known. */
  Tally mapped(ValueRegion region) {
    return derived(region, false, (bound, orEqual) -> TruthBounds.UNKNOWN);
  }

  private Tally derived(ValueRegion region, boolean determined, Thresholds ofResult) {
    Tally result = new Tally(region, determined, formulas, ofResult);
    result.isSingle = isSingle;
    return result;
  }

  private TruthBounds threshold(Constant bound, boolean orEqual) {
    return known.computeIfAbsent(
        List.of(bound, orEqual), key -> thresholds.exceeds(bound, orEqual));
  }

  /** Does not depend on addresses, so that no order of iteration does. */
  @Override
  public int hashCode() {
    return piece.hashCode();
  }
}
