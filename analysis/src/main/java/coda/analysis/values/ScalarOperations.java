package coda.analysis.values;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.ValueRegion;
import coda.lang.core.CoreOperator;
import coda.support.StableHash;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Constant folding, and interval arithmetic where an operand is not known. */
public final class ScalarOperations {
  /** A longer string is not folded. */
  private static final int MAX_TEXT = 1000;

  private ScalarOperations() {}

  /** Adds, subtracts, multiplies, divides or takes a remainder. An error may give any value. */
  public static Value arithmetic(CoreOperator operator, Value left, Value right, Origin origin) {
    Interval a = Interval.of(left);
    Interval b = Interval.of(right);
    if (a == null && b == null) {
      return Value.Open.ANY;
    }
    boolean isFloat = a != null ? a.isFloat() : requireNonNull(b).isFloat();
    if (a != null && b != null && a.isFloat() != b.isFloat()) {
      return Value.Open.ANY;
    }
    if (left instanceof Value.Known x
        && right instanceof Value.Known y
        && a != null
        && b != null
        && x.folds()
        && y.folds()) {
      Object folded =
          isFloat
              ? fold(operator, (Double) x.value(), (Double) y.value())
              : fold(operator, (Long) x.value(), (Long) y.value());
      return folded == null
          ? new Value.Open(Interval.all(isFloat).toRegion(), origin)
          : Value.of(folded);
    }
    Interval all = Interval.all(isFloat);
    return new Value.Open(
        Objects.requireNonNullElse(a, all)
            .apply(operator, Objects.requireNonNullElse(b, all))
            .toRegion(),
        origin);
  }

  private static @Nullable Object fold(CoreOperator operator, long a, long b) {
    try {
      return switch (operator) {
        case ADD -> Math.addExact(a, b);
        case SUBTRACT -> Math.subtractExact(a, b);
        case MULTIPLY -> Math.multiplyExact(a, b);
        case DIVIDE -> b == -1 ? Math.negateExact(a) : a / b;
        default -> a % b;
      };
    } catch (ArithmeticException e) {
      return null;
    }
  }

  private static @Nullable Object fold(CoreOperator operator, double a, double b) {
    double result =
        switch (operator) {
          case ADD -> a + b;
          case SUBTRACT -> a - b;
          case MULTIPLY -> a * b;
          case DIVIDE -> a / b;
          default -> a % b;
        };
    return Double.isFinite(result) ? result : null;
  }

  public static Value negate(Value operand, Origin origin) {
    Interval interval = Interval.of(operand);
    return interval == null
        ? Value.Open.ANY
        : arithmetic(
            CoreOperator.MULTIPLY,
            operand,
            interval.isFloat() ? Value.of(-1.0) : Value.of(-1L),
            origin);
  }

  /** Joins strings. An int or a bool among them is written as {@code show} writes it. */
  public static Value concatenate(List<Value> parts, Origin origin) {
    StringBuilder text = new StringBuilder();
    for (Value part : parts) {
      if (!(part instanceof Value.Known known)
          || !known.folds()
          || known.value() instanceof Double
          || text.length() > MAX_TEXT) {
        return new Value.Open(ValueRegion.of(ValueRegion.Sort.STRING), origin);
      }
      text.append(known.value());
    }
    return Value.of(text.toString());
  }

  /** Converts an int to a float. */
  public static Value toFloat(Value whole, Origin origin) {
    if (whole instanceof Value.Known known && known.value() instanceof Long value) {
      return new Value.Known(value.doubleValue(), known.folds());
    }
    return new Value.Open(
        Objects.requireNonNullElse(Interval.of(whole), Interval.all(false)).as(true).toRegion(),
        origin);
  }

  /** Converts a float to an int. */
  public static Value toInt(Value real, RoundingMode rounding, Origin origin) {
    Interval reals = Objects.requireNonNullElse(Interval.of(real), Interval.all(true));
    Interval ints =
        new Interval(false, reals.low().setScale(0, rounding), reals.high().setScale(0, rounding))
            .as(false);
    return real instanceof Value.Known known
        ? new Value.Known(ints.low().longValueExact(), known.folds())
        : new Value.Open(ints.toRegion(), origin);
  }

  /** Returns any number from zero up to, but not including, a limit of the same type. */
  public static Value fromZeroTo(Value limit, Origin origin) {
    Interval bound = Objects.requireNonNullElse(Interval.of(limit), Interval.all(false));
    Interval values =
        Interval.all(bound.isFloat())
            .above(BigDecimal.ZERO, false)
            .below(bound.high().max(BigDecimal.ONE), true);
    return new Value.Open(values.toRegion(), origin);
  }

  /** Returns the bucket of a key for a flag, or any bucket if either is not known. */
  public static Value bucket(Value flag, Value key, Origin origin) {
    return flag instanceof Value.Known a
            && key instanceof Value.Known b
            && a.folds()
            && b.folds()
            && a.value() instanceof String salt
            && b.value() instanceof String text
        ? Value.of((long) StableHash.bucket(salt, text))
        : fromZeroTo(Value.of((long) StableHash.BUCKETS), origin);
  }
}
