package coda.analysis.linear;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A sum such as {@code 2a - b + 5}. No coefficient is zero, and the map is never changed. */
public record LinearForm(NavigableMap<Unknown, Rational> coefficients, Rational constant) {
  public static LinearForm of(Rational constant) {
    return new LinearForm(new TreeMap<>(), constant);
  }

  public static LinearForm of(Unknown unknown) {
    return new LinearForm(new TreeMap<>(Map.of(unknown, Rational.ONE)), Rational.ZERO);
  }

  public Set<Unknown> unknowns() {
    return coefficients.keySet();
  }

  public boolean isConstant() {
    return coefficients.isEmpty();
  }

  Rational coefficientOf(Unknown unknown) {
    return coefficients.getOrDefault(unknown, Rational.ZERO);
  }

  LinearForm withConstant(Rational other) {
    return new LinearForm(coefficients, other);
  }

  public LinearForm plus(LinearForm other) {
    NavigableMap<Unknown, Rational> sum = new TreeMap<>(coefficients);
    other.coefficients.forEach((unknown, factor) -> sum.merge(unknown, factor, Rational::plus));
    sum.values().removeIf(factor -> factor.signum() == 0);
    return new LinearForm(sum, constant.plus(other.constant));
  }

  LinearForm minus(LinearForm other) {
    return plus(other.negated());
  }

  LinearForm negated() {
    return times(Rational.ONE.negated());
  }

  LinearForm times(Rational factor) {
    if (factor.signum() == 0) {
      return of(Rational.ZERO);
    }
    NavigableMap<Unknown, Rational> product = new TreeMap<>(coefficients);
    product.replaceAll((unknown, own) -> own.times(factor));
    return new LinearForm(product, constant.times(factor));
  }

  /** Replaces each unknown by a form. */
  LinearForm map(Function<Unknown, LinearForm> replacement) {
    LinearForm sum = of(constant);
    for (Map.Entry<Unknown, Rational> term : coefficients.entrySet()) {
      sum = sum.plus(replacement.apply(term.getKey()).times(term.getValue()));
    }
    return sum;
  }

  LinearForm renamed(UnaryOperator<Unknown> names) {
    NavigableMap<Unknown, Rational> renamed = new TreeMap<>();
    coefficients.forEach((unknown, factor) -> renamed.put(names.apply(unknown), factor));
    return new LinearForm(renamed, constant);
  }

  Rational valueAt(Function<Unknown, Rational> values) {
    Rational sum = constant;
    for (Map.Entry<Unknown, Rational> term : coefficients.entrySet()) {
      sum = sum.plus(values.apply(term.getKey()).times(term.getValue()));
    }
    return sum;
  }

  /** Tells whether its value is surely a whole number. */
  public boolean isWhole() {
    return constant.isWhole()
        && coefficients.entrySet().stream()
            .allMatch(term -> term.getKey().whole() && term.getValue().isWhole());
  }

  /** Returns its greatest value within the ranges of its unknowns, or null if it has none. */
  @Nullable Rational maximum() {
    Rational sum = constant;
    for (Map.Entry<Unknown, Rational> term : coefficients.entrySet()) {
      Rational end = term.getValue().signum() > 0 ? term.getKey().high() : term.getKey().low();
      if (end == null) {
        return null;
      }
      sum = sum.plus(end.times(term.getValue()));
    }
    return sum;
  }

  /** Returns its greatest absolute value, or null if it has none. */
  @Nullable Rational magnitude() {
    Rational up = maximum();
    Rational down = negated().maximum();
    return (up == null || down == null) ? null : up.max(down);
  }
}
