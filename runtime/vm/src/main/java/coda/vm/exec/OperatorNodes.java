package coda.vm.exec;

import coda.context.Span;
import coda.context.syntax.Literal;
import coda.lang.syntax.Operator;
import coda.vm.values.Fault;
import coda.vm.values.Values;

/**
 * The nodes of arithmetic and comparison. Both operands have one type, so the left one tells which.
 */
public final class OperatorNodes {
  private OperatorNodes() {}

  /** {@code left + right} and its kin. */
  public record Arithmetic(Operator operator, Node left, Node right, Span span) implements Node {
    @Override
    public Object eval(Object[] frame) {
      Object a = left.eval(frame);
      Object b = right.eval(frame);
      if (!(a instanceof Long whole)) {
        return onFloats(operator, (Double) a, (Double) b, span);
      }
      long x = whole;
      long y = (Long) b;
      try {
        // The JVM folds these tests where the operator is a constant, and would not fold a switch.
        if (operator == Operator.ADD) {
          return Math.addExact(x, y);
        } else if (operator == Operator.SUBTRACT) {
          return Math.subtractExact(x, y);
        } else if (operator == Operator.MULTIPLY) {
          return Math.multiplyExact(x, y);
        } else if (operator == Operator.MOD) {
          return x % y;
        }
        return y == -1 ? Math.negateExact(x) : x / y;
      } catch (ArithmeticException e) {
        throw noInt(operator, x, y, span);
      }
    }
  }

  /**
   * {@code left < right} and its kin, as what it says of a left side that is less, equal or
   * greater.
   */
  public record Comparison(
      boolean ifLess, boolean ifEqual, boolean ifGreater, Node left, Node right, Span span)
      implements Node {
    public static Node of(Operator operator, Node left, Node right, Span span) {
      Literal.Comparison test = Literal.Comparison.valueOf(operator.name());
      return new Comparison(test.accepts(-1), test.accepts(0), test.accepts(1), left, right, span);
    }

    @Override
    public Object eval(Object[] frame) {
      Object a = left.eval(frame);
      Object b = right.eval(frame);
      long x = a instanceof Long whole ? whole : order(a, b, span);
      long y = a instanceof Long ? (Long) b : 0;
      return x < y ? ifLess : x == y ? ifEqual : ifGreater;
    }
  }

  public static Node negation(Node operand, Span span) {
    return frame -> {
      Object value = operand.eval(frame);
      if (!(value instanceof Long whole)) {
        return -(Double) value;
      } else if (whole == Long.MIN_VALUE) {
        throw noInt(Operator.SUBTRACT, 0, whole, span);
      }
      return -whole;
    };
  }

  static Fault noInt(Operator operator, long a, long b, Span span) {
    return b == 0
        ? divisionByZero(span)
        : new Fault(
            "arithmetic",
            span,
            a + " " + operator.symbol + " " + b + " overflows",
            "ints have 64 bits; use floats for larger numbers");
  }

  static Double onFloats(Operator operator, double a, double b, Span span) {
    if (b == 0 && (operator == Operator.DIVIDE || operator == Operator.MOD)) {
      throw divisionByZero(span);
    }
    double result =
        switch (operator) {
          case ADD -> a + b;
          case SUBTRACT -> a - b;
          case MULTIPLY -> a * b;
          case DIVIDE -> a / b;
          default -> a % b;
        };
    return Fault.finite(result, span);
  }

  private static Fault divisionByZero(Span span) {
    return new Fault("arithmetic", span, "division by zero", "test the divisor first");
  }

  static int order(Object a, Object b, Span span) {
    try {
      return Values.compare(a, b, span);
    } catch (StackOverflowError e) {
      throw new Fault(
          "stack-overflow",
          span,
          "these values are nested too deeply to compare",
          "keep a long chain in a list");
    }
  }
}
