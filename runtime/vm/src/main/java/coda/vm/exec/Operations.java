package coda.vm.exec;

import coda.context.Span;
import coda.context.syntax.Literal;
import coda.lang.syntax.Operator;
import coda.vm.values.Fault;
import coda.vm.values.Values;

/**
 * The nodes of arithmetic and comparison. Both operands have one type, so the left one tells which.
 */
public final class Operations {
  private Operations() {}

  public static Node arithmetic(Operator operator, Node left, Node right, Span span) {
    return frame -> {
      Object a = left.eval(frame);
      Object b = right.eval(frame);
      if (a instanceof Long whole) {
        return onInts(operator, whole, (Long) b, span);
      }
      return onFloats(operator, (Double) a, (Double) b, span);
    };
  }

  public static Node negation(Node operand, Span span) {
    return frame -> {
      Object value = operand.eval(frame);
      if (value instanceof Long whole) {
        return onInts(Operator.SUBTRACT, 0, whole, span);
      }
      return -(Double) value;
    };
  }

  private static long onInts(Operator operator, long a, long b, Span span) {
    try {
      return switch (operator) {
        case ADD -> Math.addExact(a, b);
        case SUBTRACT -> Math.subtractExact(a, b);
        case MULTIPLY -> Math.multiplyExact(a, b);
        case DIVIDE -> b == -1 ? Math.negateExact(a) : a / b;
        default -> a % b;
      };
    } catch (ArithmeticException e) {
      if (b == 0) {
        throw divisionByZero(span);
      }
      throw new Fault(
          "arithmetic",
          span,
          a + " " + operator.symbol + " " + b + " overflows",
          "ints have 64 bits; use floats for larger numbers");
    }
  }

  private static Double onFloats(Operator operator, double a, double b, Span span) {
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

  public static Node comparison(Operator operator, Node left, Node right, Span span) {
    Literal.Comparison comparison = Literal.Comparison.valueOf(operator.name());
    return frame -> {
      Object a = left.eval(frame);
      Object b = right.eval(frame);
      try {
        return comparison.accepts(Values.compare(a, b, span));
      } catch (StackOverflowError e) {
        throw new Fault(
            "stack-overflow",
            span,
            "these values are nested too deeply to compare",
            "keep a long chain in a list");
      }
    };
  }
}
