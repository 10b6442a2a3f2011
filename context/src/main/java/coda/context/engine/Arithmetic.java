package coda.context.engine;

import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import org.jspecify.annotations.Nullable;

/** What the operators and comparisons of Datalog mean. */
final class Arithmetic {
  private Arithmetic() {}

  /** A number and a string are unequal, and neither is less than the other. */
  static boolean holds(Literal.Comparison comparison, Constant a, Constant b) {
    return a instanceof Constant.Text == b instanceof Constant.Text
        ? comparison.accepts(a.compareTo(b))
        : comparison == Literal.Comparison.NOT_EQUAL;
  }

  /**
   * Returns the result, or null for a string operand or a division by zero.
   *
   * @throws ArithmeticException on overflow
   */
  static @Nullable Constant apply(Term.Operator operator, Constant a, Constant b) {
    if (a instanceof Constant.Int x && b instanceof Constant.Int y) {
      return onInts(operator, x.value(), y.value());
    }
    if (a.toJava() instanceof Number x && b.toJava() instanceof Number y) {
      return onFloats(operator, x.doubleValue(), y.doubleValue());
    }
    return null;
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

  private static Constant finite(double value) {
    if (!Double.isFinite(value)) {
      throw new ArithmeticException();
    }
    return Constant.of(value);
  }
}
