package coda.analysis.values;

import coda.analysis.ground.ValueRegion;
import coda.context.syntax.Constant;
import coda.lang.core.CoreOperator;

/** Compares abstract values, and narrows them by what a comparison has shown. */
public final class ValueComparisons {
  private static final int LESS = ValueRegion.LESS;
  private static final int EQUAL = ValueRegion.EQUAL;
  private static final int GREATER = ValueRegion.GREATER;
  private static final int ANY_ORDER = LESS | EQUAL | GREATER;

  /** Values with more parts than this are not compared. */
  private static final int MAX_COMPARED = 10_000;

  private ValueComparisons() {}

  /** Returns the orders for which an operator gives true, as bits; or 0 if it compares nothing. */
  public static int accepted(CoreOperator operator) {
    return switch (operator) {
      case EQUAL -> EQUAL;
      case NOT_EQUAL -> LESS | GREATER;
      case LESS -> LESS;
      case AT_MOST -> LESS | EQUAL;
      case GREATER -> GREATER;
      case AT_LEAST -> GREATER | EQUAL;
      default -> 0;
    };
  }

  /** Returns the other orders. */
  public static int complement(int orders) {
    return ANY_ORDER & ~orders;
  }

  /** Returns the orders as the right operand sees them. */
  public static int mirrored(int orders) {
    return (orders & EQUAL)
        | ((orders & LESS) != 0 ? GREATER : 0)
        | ((orders & GREATER) != 0 ? LESS : 0);
  }

  /** Returns the orders that two values may be in, as bits. There is at least one. */
  public static int orders(Value a, Value b) {
    if (a instanceof Compound x && b instanceof Compound y) {
      return orders(x, y);
    }
    if (a instanceof Value.Known x
        && b instanceof Value.Known y
        && x.value() instanceof Boolean p
        && y.value() instanceof Boolean q) {
      return p.equals(q) ? EQUAL : p ? GREATER : LESS;
    }
    int orders = ValueRegion.relations(asColumn(a), asColumn(b)) & ANY_ORDER;
    Interval x = Interval.of(a);
    Interval y = Interval.of(b);
    if (x != null && y != null) {
      orders &=
          (x.low().compareTo(y.high()) < 0 ? LESS : 0)
              | (x.high().compareTo(y.low()) > 0 ? GREATER : 0)
              | (x.intersect(y).isEmpty() ? 0 : EQUAL);
    }
    return orders == 0 ? ANY_ORDER : orders;
  }

  /** Data is ordered by its constructor, and then by its parts from the left. */
  private static int orders(Compound a, Compound b) {
    if (a.codeHash != 0 || b.codeHash != 0 || Math.min(a.size, b.size) > MAX_COMPARED) {
      return ANY_ORDER;
    }
    if (!a.shape.equals(b.shape)) {
      return orders(a.shape, b.shape);
    }
    int result = EQUAL;
    for (int i = 0; i < a.parts.size() && (result & EQUAL) != 0; i++) {
      result = (result & ~EQUAL) | orders(a.parts.get(i), b.parts.get(i));
    }
    return a.shape instanceof Shape.FactOf && result != EQUAL ? result | LESS | GREATER : result;
  }

  private static int orders(Shape one, Shape other) {
    if (one instanceof Shape.Variant a && other instanceof Shape.Variant b) {
      return a.constructor().tag() < b.constructor().tag() ? LESS : GREATER;
    }
    return one == Shape.Plain.EMPTY_LIST
        ? LESS
        : other == Shape.Plain.EMPTY_LIST ? GREATER : LESS | GREATER;
  }

  /** Returns the constant or the region that holds a value. */
  public static Object asColumn(Value value) {
    if (value instanceof Value.Known known && !(known.value() instanceof Boolean)) {
      return Constant.of(known.value());
    }
    return value instanceof Value.Open open ? open.region() : ValueRegion.ANY;
  }

  /**
   * Returns what is known of a value that has turned out to be in one of some orders to another.
   */
  public static Value narrow(Value value, int orders, Value other) {
    if (!(value instanceof Value.Open open)) {
      return value;
    }
    // A float that equals zero may still be the negative one, which prints differently.
    if (orders == EQUAL
        && other instanceof Value.Known known
        && !(known.value() instanceof Double)
        && open.region().spot() == null) {
      return other;
    }
    Interval bound = Interval.of(other);
    Interval own = Interval.of(value);
    if (own == null || bound == null) {
      return value;
    }
    boolean strictly = (orders & EQUAL) == 0;
    Interval narrowed = (orders & GREATER) == 0 ? own.below(bound.high(), strictly) : own;
    narrowed = (orders & LESS) == 0 ? narrowed.above(bound.low(), strictly) : narrowed;
    if (strictly && bound.isPoint() && !narrowed.isEmpty()) {
      narrowed =
          narrowed.low().compareTo(bound.low()) == 0 ? narrowed.above(bound.low(), true) : narrowed;
      narrowed =
          narrowed.high().compareTo(bound.low()) == 0
              ? narrowed.below(bound.low(), true)
              : narrowed;
    }
    return narrowed.isEmpty()
        ? value
        : new Value.Open(narrowed.toRegion().at(open.region().spot()), open.origin());
  }
}
