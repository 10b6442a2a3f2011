package coda.analysis.values;

import coda.analysis.ground.ValueRegion;
import coda.context.syntax.Constant;
import coda.lang.core.CoreOperator;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The ints or the floats from one to another, both included. Its arithmetic gives every result that
 * the VM's can. Rounding is monotonic, so for floats it is enough to compute with the ends.
 *
 * @param low exact, as {@code high} is. If it is the greater, the interval is empty.
 */
record Interval(boolean isFloat, BigDecimal low, BigDecimal high) {
  private static final Interval INTS =
      new Interval(false, BigDecimal.valueOf(Long.MIN_VALUE), BigDecimal.valueOf(Long.MAX_VALUE));
  private static final Interval FLOATS =
      new Interval(true, new BigDecimal(-Double.MAX_VALUE), new BigDecimal(Double.MAX_VALUE));

  static Interval all(boolean isFloat) {
    return isFloat ? FLOATS : INTS;
  }

  /** Returns the interval of a value, or null if it is not known to be a number. */
  static @Nullable Interval of(Value value) {
    if (value instanceof Value.Known known && known.value() instanceof Number number) {
      BigDecimal exact =
          number instanceof Double real
              ? new BigDecimal(real)
              : BigDecimal.valueOf(number.longValue());
      return new Interval(number instanceof Double, exact, exact);
    }
    if (value instanceof Value.Open open && isNumeric(open.region())) {
      return within(open.region(), open.region().sort() == ValueRegion.Sort.NUMBER);
    }
    return null;
  }

  static boolean isNumeric(ValueRegion region) {
    return region.sort() == ValueRegion.Sort.WHOLE || region.sort() == ValueRegion.Sort.NUMBER;
  }

  /** Returns the floats, or else the ints, that lie in a region of numbers. */
  static Interval within(ValueRegion region, boolean isFloat) {
    boolean open = region.sort() != ValueRegion.Sort.WHOLE;
    Interval interval = all(isFloat);
    if (region.low() != null) {
      interval = interval.above(exactly(region.low()), open);
    }
    return region.high() == null ? interval : interval.below(exactly(region.high()), open);
  }

  private static BigDecimal exactly(Constant number) {
    return number instanceof Constant.Real real ? new BigDecimal(real.value()) : number.toDecimal();
  }

  /** Keeps the values that are at least a bound or, if strictly, greater. */
  Interval above(BigDecimal bound, boolean strictly) {
    return negated().below(bound.negate(), strictly).negated();
  }

  Interval below(BigDecimal bound, boolean strictly) {
    if (bound.compareTo(high) > 0) {
      return this;
    }
    if (bound.compareTo(low) < (strictly ? 1 : 0)) {
      return new Interval(isFloat, BigDecimal.ONE, BigDecimal.ZERO);
    }
    BigDecimal greatest =
        isFloat ? new BigDecimal(bound.doubleValue()) : bound.setScale(0, RoundingMode.FLOOR);
    if (greatest.compareTo(bound) > (strictly ? -1 : 0)) {
      greatest =
          isFloat
              ? new BigDecimal(Math.nextDown(greatest.doubleValue()))
              : greatest.subtract(BigDecimal.ONE);
    }
    return new Interval(isFloat, low, greatest);
  }

  Interval negated() {
    return new Interval(isFloat, high.negate(), low.negate());
  }

  boolean isEmpty() {
    return low.compareTo(high) > 0;
  }

  boolean isPoint() {
    return low.compareTo(high) == 0;
  }

  Interval intersect(Interval other) {
    return new Interval(isFloat, low.max(other.low), high.min(other.high));
  }

  /** Returns an interval that has both, in which each end that had to move has gone all the way. */
  Interval widen(Interval other) {
    return new Interval(
        isFloat,
        other.low.compareTo(low) < 0 ? all(isFloat).low : low,
        other.high.compareTo(high) > 0 ? all(isFloat).high : high);
  }

  /**
   * Returns the results of an arithmetic operation. One that overflows is an error, and has none.
   */
  Interval apply(CoreOperator operator, Interval right) {
    boolean mayBeZero = right.low.signum() <= 0 && right.high.signum() >= 0;
    return switch (operator) {
      case ADD -> corners(right, BigDecimal::add);
      case SUBTRACT -> corners(right, BigDecimal::subtract);
      case MULTIPLY -> corners(right, BigDecimal::multiply);
      case DIVIDE -> mayBeZero ? all(isFloat) : corners(right, this::quotient);
      default -> remainders(right.low.abs().max(right.high.abs()));
    };
  }

  private BigDecimal quotient(BigDecimal a, BigDecimal b) {
    return isFloat
        ? new BigDecimal(finite(a.doubleValue() / b.doubleValue()))
        : a.divideToIntegralValue(b);
  }

  /** A remainder has the sign of the dividend, and is smaller than the divisor. */
  private Interval remainders(BigDecimal divisor) {
    Interval signed = new Interval(isFloat, low.min(BigDecimal.ZERO), high.max(BigDecimal.ZERO));
    return divisor.signum() == 0
        ? signed
        : signed.below(divisor, true).above(divisor.negate(), true);
  }

  private Interval corners(Interval right, BinaryOperator<BigDecimal> operation) {
    List<BigDecimal> results = new ArrayList<>();
    for (BigDecimal a : List.of(low, high)) {
      for (BigDecimal b : List.of(right.low, right.high)) {
        results.add(operation.apply(a, b));
      }
    }
    return new Interval(isFloat, Collections.min(results), Collections.max(results)).as(isFloat);
  }

  /** Rounds each end to the nearest float, or else keeps it within the ints. */
  Interval as(boolean toFloat) {
    UnaryOperator<BigDecimal> round =
        end ->
            toFloat ? new BigDecimal(finite(end.doubleValue())) : end.max(INTS.low).min(INTS.high);
    return new Interval(toFloat, round.apply(low), round.apply(high));
  }

  private static double finite(double value) {
    return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, value));
  }

  /** Returns the region that has just these values. */
  ValueRegion toRegion() {
    return new ValueRegion(
        isFloat ? ValueRegion.Sort.NUMBER : ValueRegion.Sort.WHOLE,
        end(low, all(isFloat).low, Math::nextDown),
        end(high, all(isFloat).high, Math::nextUp),
        Set.of());
  }

  private @Nullable Constant end(BigDecimal end, BigDecimal extreme, DoubleUnaryOperator outwards) {
    if (end.compareTo(extreme) == 0) {
      return null;
    }
    return isFloat
        ? Constant.of(outwards.applyAsDouble(end.doubleValue()))
        : Constant.of(end.longValueExact());
  }
}
