package coda.context.engine;

import coda.context.syntax.Aggregator;
import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The value of an aggregate over a multiset, to which values are added and from which they are
 * removed. The engine, its explanations and the verifier all use it, so they agree.
 *
 * <p>A sum is kept exactly and rounded only when it is read. It therefore depends on which values
 * are there, and not on those that came and went.
 */
public final class Accumulator {
  private final Aggregator function;
  private final boolean onFloats;
  private long size;
  private long floats;
  private BigDecimal total = BigDecimal.ZERO;

  /** How often each value is there, if the function selects one. */
  private final NavigableMap<Constant, Integer> occurrences = new TreeMap<>();

  public Accumulator(Literal.Aggregate aggregate) {
    this.function = aggregate.function();
    this.onFloats = aggregate.onFloats();
  }

  /** Adds a value. A sum or a mean passes over a string, as {@code +} has no value for one. */
  public void add(Constant value) {
    change(value, 1);
  }

  void remove(Constant value) {
    change(value, -1);
  }

  private void change(Constant value, int times) {
    if (function.selects()) {
      occurrences.merge(value, times, (a, b) -> a + b == 0 ? null : a + b);
    } else if (!(value instanceof Constant.Text)) {
      size += times;
      floats += value instanceof Constant.Int ? 0 : times;
      total = times > 0 ? total.add(exactly(value)) : total.subtract(exactly(value));
    }
  }

  /**
   * Returns the value, or null if there is none.
   *
   * @throws ArithmeticException on overflow
   */
  public @Nullable Constant value() {
    return switch (function) {
      case COUNT, SUM ->
          (onFloats || floats > 0) ? nearestFloat(total) : new Constant.Int(total.longValueExact());
      case MEAN ->
          size == 0
              ? null
              : nearestFloat(total.divide(BigDecimal.valueOf(size), MathContext.DECIMAL128));
      case MIN -> occurrences.isEmpty() ? null : occurrences.firstKey();
      case MAX -> occurrences.isEmpty() ? null : occurrences.lastKey();
    };
  }

  /**
   * Returns the value of a number. That of a float is its binary value, not the decimal that it is
   * written as.
   */
  public static BigDecimal exactly(Constant number) {
    return number instanceof Constant.Real real ? new BigDecimal(real.value()) : number.toDecimal();
  }

  private static Constant nearestFloat(BigDecimal exact) {
    return Arithmetic.finite(exact.doubleValue());
  }
}
