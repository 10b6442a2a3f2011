package coda.analysis.ground;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.context.engine.Accumulator;
import coda.context.syntax.Constant;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a count or a sum, between a lower and an upper bound that are {@linkplain WeightedSum
 * weighted sums}. The two agree if each way is one known value. A region that may hold many values
 * leaves the total unbounded on their side of zero.
 */
final class TotalEncoder {
  /** A total with up to this many values is listed, so that even arithmetic on it is exact. */
  private static final int MAX_LISTED = 64;

  /** Up to here, a sum of ints is the same whether or not it is rounded to a float. */
  private static final BigDecimal EXACT_INTS = BigDecimal.valueOf(1L << 53);

  private final FormulaFactory formulas;
  private final boolean onFloats;
  private final boolean isWhole;
  private final boolean isKnown;

  /** Bounds the total from below. */
  private final Bound lower;

  /** Bounds the negated total from below. */
  private final Bound upper;

  private final class Bound {
    final WeightedSum sum;

    /** Where the sum is no bound. */
    final List<Formula> escapes = new ArrayList<>();

    Bound(Runnable step) {
      this.sum = new WeightedSum(formulas, step);
    }

    /** Takes the least value of a way, or null if it has none. */
    void add(AbstractWay way, @Nullable BigDecimal least) {
      if (least != null && least.signum() >= 0) {
        sum.add(way.truth().sure(), least);
      } else if (least != null && way.isSingle()) {
        sum.add(way.truth().may(), least);
      } else {
        escapes.add(way.truth().may());
      }
    }

    Formula surely(java.util.function.Predicate<BigDecimal> isEnough) {
      return formulas.and(formulas.not(formulas.or(escapes)), sum.reaches(isEnough));
    }
  }

  /**
   * Takes ways that are {@linkplain AbstractWay#disjoint disjoint}, and whose values may be
   * numbers.
   */
  TotalEncoder(List<AbstractWay> ways, boolean onFloats, FormulaFactory formulas, Runnable step) {
    this.formulas = formulas;
    this.onFloats = onFloats;
    this.isWhole =
        !onFloats
            && ways.stream()
                .allMatch(way -> ValueRegion.sortOf(way.piece()) == ValueRegion.Sort.WHOLE);
    this.isKnown = ways.stream().allMatch(AbstractWay::isKnown);
    this.lower = new Bound(step);
    this.upper = new Bound(step);
    for (AbstractWay way : ways) {
      BigDecimal high = exactly(ValueRegion.highOf(way.piece()), way);
      lower.add(way, exactly(ValueRegion.lowOf(way.piece()), way));
      upper.add(way, high == null ? null : high.negate());
    }
  }

  /**
   * A decimal of IRIS is compared with a float as that is written, so it is no end for a region.
   */
  private static @Nullable BigDecimal exactly(@Nullable Constant end, AbstractWay way) {
    return (end == null || (end instanceof Constant.Decimal && way.piece() instanceof ValueRegion))
        ? null
        : Accumulator.exactly(end);
  }

  /** Returns the values that the total can have, each with where it does. */
  Map<Object, TruthBounds> values() {
    Map<Object, TruthBounds> values = new LinkedHashMap<>();
    BigDecimal size =
        Stream.of(lower.sum, upper.sum)
            .flatMap(sum -> Stream.of(sum.least(), sum.greatest()))
            .map(BigDecimal::abs)
            .reduce(BigDecimal.ZERO, BigDecimal::max);
    if (!isWhole && !onFloats && size.compareTo(EXACT_INTS) > 0) {
      // Whether it is rounded depends on whether a float is among its terms.
      return Map.of(ValueRegion.of(ValueRegion.Sort.NUMBER), TruthBounds.TRUE);
    }
    Optional<Map<BigDecimal, Formula>> listed =
        isKnown ? lower.sum.values(MAX_LISTED) : Optional.empty();
    if (listed.isEmpty()) {
      return Map.of(new Tally(range(), isKnown, formulas, this::exceeds), TruthBounds.TRUE);
    }
    listed
        .get()
        .forEach(
            (sum, where) ->
                values.merge(
                    rounded(sum),
                    TruthBounds.exactly(where),
                    (a, b) -> formulas.any(List.of(a, b))));
    return values;
  }

  private ValueRegion range() {
    if (!isWhole) {
      return ValueRegion.of(ValueRegion.Sort.NUMBER);
    }
    return new ValueRegion(
        ValueRegion.Sort.WHOLE,
        lower.escapes.isEmpty() ? rounded(lower.sum.least()) : null,
        upper.escapes.isEmpty() ? rounded(upper.sum.least().negate()) : null,
        Set.of());
  }

  private TruthBounds exceeds(Constant bound, boolean orEqual) {
    java.util.function.Predicate<BigDecimal> passes =
        sum -> rounded(sum).compareTo(bound) >= (orEqual ? 0 : 1);
    Formula sure = lower.surely(passes);
    return new TruthBounds(
        sure,
        isKnown ? sure : formulas.not(upper.surely(negated -> !passes.test(negated.negate()))));
  }

  /**
   * Rounds as the engine does. An overflow is the run's problem, so here it gives the nearest
   * number that fits.
   */
  private Constant rounded(BigDecimal sum) {
    if (isWhole) {
      return new Constant.Int(
          sum.max(BigDecimal.valueOf(Long.MIN_VALUE))
              .min(BigDecimal.valueOf(Long.MAX_VALUE))
              .longValue());
    }
    return Constant.of(Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, sum.doubleValue())));
  }
}
