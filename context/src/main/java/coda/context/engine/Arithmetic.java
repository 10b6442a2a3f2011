package coda.context.engine;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.support.Prose;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The semantics of Datalog's operators and comparisons. The engine and the verifier both use it, so
 * they agree.
 *
 * <p>A term may have no value, as {@code 1 / 0} and {@code "a" + 1} have none. That is no error:
 * the literal just does not hold. An overflow is an error.
 */
public final class Arithmetic {
  /**
   * The digits that a quotient keeps after its point, if it never ends and is too large for a
   * float.
   */
  private static final int QUOTIENT_PLACES = 16;

  private Arithmetic() {}

  /** Returns the error for a comparison or an aggregate that overflows. */
  public static DiagnosticException overflow(Literal literal) {
    String range = ": ints have 64 bits, and floats reach to about 1.8e308";
    return new DiagnosticException(
        literal instanceof Literal.Aggregate aggregate
            ? Diagnostic.error(
                "overflow",
                literal.span(),
                "this " + aggregate.function() + " overflows",
                "bound its terms" + range)
            : Diagnostic.error(
                "overflow",
                literal.span(),
                "this arithmetic overflows",
                "bound its operands" + range));
  }

  /**
   * Tells whether a comparison holds. A number and a string are unequal, and neither is less than
   * the other.
   */
  public static boolean holds(Literal.Comparison comparison, Constant a, Constant b) {
    return a instanceof Constant.Text == b instanceof Constant.Text
        ? comparison.accepts(a.compareTo(b))
        : comparison == Literal.Comparison.NOT_EQUAL;
  }

  /**
   * Returns the value of a term, given those of its leaves, or null if it has none.
   *
   * @throws ArithmeticException on overflow, or at a limit
   */
  public static @Nullable Constant value(Term term, Function<Term, Constant> leaves) {
    try {
      if (term instanceof Term.Operation operation) {
        Constant a = value(operation.left(), leaves);
        Constant b = a == null ? null : value(operation.right(), leaves);
        return a == null || b == null ? null : apply(operation, a, b);
      }
      return term instanceof Term.Call call
          ? Builtins.apply(call, call.inputs().stream().map(leaves).toList())
          : leaves.apply(term);
    } catch (LimitExceeded e) {
      throw (ArithmeticException) new ArithmeticException().initCause(e);
    }
  }

  /** Computes on whole floats as on ints while the result fits one, and after that as on floats. */
  public static @Nullable Constant apply(Term.Operation operation, Constant a, Constant b) {
    try {
      return apply(operation.operator(), operation.exact(), a, b);
    } catch (ArithmeticException overflow) {
      if (operation.onFloats() && a instanceof Constant.Int x && b instanceof Constant.Int y) {
        return onFloats(operation.operator(), (double) x.value(), (double) y.value());
      }
      throw overflow;
    }
  }

  /**
   * Returns the result, or null for a string operand or a division by zero.
   *
   * @param exact whether to compute as IRIS does, on decimals of any size
   * @throws ArithmeticException on overflow
   */
  static @Nullable Constant apply(Term.Operator operator, boolean exact, Constant a, Constant b) {
    if (a instanceof Constant.Text || b instanceof Constant.Text) {
      return null;
    }
    if (exact) {
      return onDecimals(operator, a.toDecimal(), b.toDecimal());
    }
    if (a instanceof Constant.Int x && b instanceof Constant.Int y) {
      return onInts(operator, x.value(), y.value());
    }
    return onFloats(
        operator, ((Number) a.toJava()).doubleValue(), ((Number) b.toJava()).doubleValue());
  }

  private static @Nullable Constant onInts(Term.Operator operator, long a, long b) {
    return switch (operator) {
      case ADD -> new Constant.Int(Math.addExact(a, b));
      case SUBTRACT -> new Constant.Int(Math.subtractExact(a, b));
      case MULTIPLY -> new Constant.Int(Math.multiplyExact(a, b));
      case DIVIDE -> b != 0 && a % b != 0 ? finite((double) a / (double) b) : quotient(a, b);
      case DIV -> quotient(a, b);
      case MOD -> b == 0 ? null : new Constant.Int(a % b);
    };
  }

  private static @Nullable Constant quotient(long a, long b) {
    return b == 0 ? null : new Constant.Int(b == -1 ? Math.negateExact(a) : a / b);
  }

  private static @Nullable Constant onFloats(Term.Operator operator, double a, double b) {
    return switch (operator) {
      case ADD -> finite(a + b);
      case SUBTRACT -> finite(a - b);
      case MULTIPLY -> finite(a * b);
      case DIVIDE -> b == 0 ? null : finite(a / b);
      case DIV -> b == 0 ? null : truncated(a / b);
      case MOD -> b == 0 ? null : finite(a % b);
    };
  }

  private static Constant truncated(double value) {
    if (Math.abs(value) >= 0x1p63) {
      throw new ArithmeticException();
    }
    return new Constant.Int((long) value);
  }

  static Constant finite(double value) {
    if (!Double.isFinite(value)) {
      throw new ArithmeticException();
    }
    return Constant.of(value);
  }

  private static @Nullable Constant onDecimals(Term.Operator operator, BigDecimal a, BigDecimal b) {
    BigDecimal result =
        switch (operator) {
          case ADD -> a.add(b);
          case SUBTRACT -> a.subtract(b);
          case MULTIPLY -> a.multiply(b);
          case DIVIDE -> b.signum() == 0 ? null : exactQuotient(a, b);
          case DIV -> b.signum() == 0 ? null : a.divideToIntegralValue(b);
          case MOD -> b.signum() == 0 || a.signum() < 0 ? null : a.remainder(b);
        };
    if (result != null && Constant.Decimal.isTooLong(result)) {
      throw new LimitExceeded(
          "a number of more than " + Prose.count(Constant.Decimal.MAX_DIGITS, "digit"));
    }
    return result == null ? null : Constant.of(result);
  }

  /** A quotient with no finite decimal form becomes the nearest float, as it does outside IRIS. */
  private static BigDecimal exactQuotient(BigDecimal a, BigDecimal b) {
    try {
      return a.divide(b);
    } catch (ArithmeticException neverEnds) {
      BigDecimal rounded = a.divide(b, MathContext.DECIMAL128);
      double near = rounded.doubleValue();
      if (Math.abs(near) >= 1e12) {
        return a.divide(b, QUOTIENT_PLACES, RoundingMode.HALF_EVEN);
      }
      return Math.abs(near) < Double.MIN_NORMAL ? rounded : BigDecimal.valueOf(near);
    }
  }
}
