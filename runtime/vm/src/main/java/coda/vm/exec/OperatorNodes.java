package coda.vm.exec;

import coda.context.Span;
import coda.lang.core.CoreOperator;
import coda.vm.values.Cons;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.util.Arrays;
import java.util.List;

/**
 * The nodes of the pure {@link CoreOperator}s. In arithmetic and comparisons both operands have one
 * type, so the left value tells which.
 */
public final class OperatorNodes {
  private OperatorNodes() {}

  /** Arithmetic on two ints or two floats. Overflow and division by zero are run-time errors. */
  public record Arithmetic(CoreOperator operator, Node left, Node right, Span span)
      implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      return onBoxes(left.eval(frame, machine), right.eval(frame, machine));
    }

    Object onBoxes(Object a, Object b) {
      if (a instanceof Long whole) {
        return onInts(whole, (Long) b);
      }
      return onFloats((Double) a, (Double) b);
    }

    double onFloats(double x, double y) {
      if (y == 0 && (operator == CoreOperator.DIVIDE || operator == CoreOperator.MOD)) {
        throw divisionByZero(span);
      } else if (operator == CoreOperator.ADD) {
        return Fault.finite(x + y, span);
      } else if (operator == CoreOperator.SUBTRACT) {
        return Fault.finite(x - y, span);
      } else if (operator == CoreOperator.MULTIPLY) {
        return Fault.finite(x * y, span);
      }
      return Fault.finite(operator == CoreOperator.DIVIDE ? x / y : x % y, span);
    }

    long onInts(long x, long y) {
      try {
        // The JVM folds these tests where the operator is a constant, and would not fold a switch.
        if (operator == CoreOperator.ADD) {
          return Math.addExact(x, y);
        } else if (operator == CoreOperator.SUBTRACT) {
          return Math.subtractExact(x, y);
        } else if (operator == CoreOperator.MULTIPLY) {
          return Math.multiplyExact(x, y);
        } else if (operator == CoreOperator.MOD) {
          return x % y;
        }
        return y == -1 ? Math.negateExact(x) : x / y;
      } catch (ArithmeticException e) {
        throw intFault(operator, x, y, span);
      }
    }
  }

  /** A comparison, given by its result when the left side is less, equal and greater. */
  public record Comparison(
      boolean ifLess, boolean ifEqual, boolean ifGreater, Node left, Node right, Span span)
      implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      int order = order(left.eval(frame, machine), right.eval(frame, machine), span);
      return order < 0 ? ifLess : order == 0 ? ifEqual : ifGreater;
    }
  }

  /** Returns the node of one of the six comparisons. */
  public static Node comparison(CoreOperator operator, Node left, Node right, Span span) {
    return switch (operator) {
      case EQUAL -> new Comparison(false, true, false, left, right, span);
      case NOT_EQUAL -> new Comparison(true, false, true, left, right, span);
      case LESS -> new Comparison(true, false, false, left, right, span);
      case AT_MOST -> new Comparison(true, true, false, left, right, span);
      case GREATER -> new Comparison(false, false, true, left, right, span);
      case AT_LEAST -> new Comparison(false, true, true, left, right, span);
      default -> throw new IllegalArgumentException("not a comparison: " + operator);
    };
  }

  public static Node tuple(List<Node> items) {
    return items.isEmpty()
        ? new Node.Literal(Values.UNIT)
        : new Node.Tuple(items.size(), ItemsNode.of(items, i -> i));
  }

  public static Node list(List<Node> items) {
    return items.isEmpty()
        ? new Node.Literal(Cons.EMPTY)
        : (frame, machine) ->
            Cons.of(Arrays.asList(Node.evalAll(items, frame, machine)), Cons.EMPTY);
  }

  public static Node appendLists(Node left, Node right) {
    return (frame, machine) ->
        Cons.of(((Cons) left.eval(frame, machine)).items(), (Cons) right.eval(frame, machine));
  }

  public static Node appendStrings(Node left, Node right) {
    return (frame, machine) -> {
      String first = (String) left.eval(frame, machine);
      String second = (String) right.eval(frame, machine);
      Values.beforeText((long) first.length() + second.length());
      return first.concat(second);
    };
  }

  public static Node appendVariations(Node left, Node right) {
    return (frame, machine) ->
        new VariationValue.Appended(
            (VariationValue) left.eval(frame, machine),
            (VariationValue) right.eval(frame, machine));
  }

  public static Node interpolation(List<Node> parts) {
    return (frame, machine) -> {
      StringBuilder text = new StringBuilder();
      for (Node part : parts) {
        Object value = part.eval(frame, machine);
        String shown = value instanceof String string ? string : Values.show(value);
        Values.beforeText((long) text.length() + shown.length());
        text.append(shown);
      }
      return text.toString();
    };
  }

  public static Node except(Node kept, Node removed) {
    return (frame, machine) ->
        ((PointcutValue) kept.eval(frame, machine))
            .except((PointcutValue) removed.eval(frame, machine));
  }

  /** {@code -operand}. */
  public record Negation(Node operand, Span span) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      return onBoxes(operand.eval(frame, machine));
    }

    Object onBoxes(Object value) {
      if (value instanceof Long whole) {
        return onInts(whole);
      }
      return onFloats((Double) value);
    }

    long onInts(long value) {
      if (value == Long.MIN_VALUE) {
        throw intFault(CoreOperator.SUBTRACT, 0, value, span);
      }
      return -value;
    }

    double onFloats(double value) {
      return -value;
    }
  }

  static Fault intFault(CoreOperator operator, long a, long b, Span span) {
    return b == 0
        ? divisionByZero(span)
        : new Fault(
            "arithmetic",
            span,
            a + " " + operator.symbol() + " " + b + " overflows",
            "ints have 64 bits; use floats for larger numbers");
  }

  private static Fault divisionByZero(Span span) {
    return new Fault("arithmetic", span, "division by zero", "test the divisor first");
  }

  static int order(Object a, Object b, Span span) {
    if (a instanceof Long whole) {
      return Long.compare(whole, (Long) b);
    }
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
