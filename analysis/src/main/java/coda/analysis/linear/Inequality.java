package coda.analysis.linear;

import java.util.Comparator;
import java.util.function.Function;

/** Says that a form is at most zero or, if strict, below zero. Make one with {@link #of}. */
public record Inequality(LinearForm form, boolean strict) {
  /** Orders inequalities that differ only in their constants, so that each implies the next. */
  static final Comparator<Inequality> STRONGEST_FIRST =
      Comparator.comparing((Inequality each) -> each.form.constant())
          .thenComparing(Inequality::strict)
          .reversed();

  /**
   * Returns an inequality in normal form: its coefficients are whole and have no common factor. One
   * over ints is tightened too, so {@code 2a < 5} becomes {@code a <= 2}.
   */
  static Inequality of(LinearForm form, boolean strict) {
    if (form.isConstant()) {
      return new Inequality(form, strict);
    }
    Rational common = form.coefficients().values().stream().reduce(Rational.ZERO, Rational::gcd);
    LinearForm scaled = common.equals(Rational.ONE) ? form : form.times(Rational.ONE.over(common));
    if (!scaled.unknowns().stream().allMatch(Unknown::whole)) {
      return new Inequality(scaled, strict);
    }
    Rational constant = scaled.constant();
    return new Inequality(
        scaled.withConstant(strict ? constant.floor().plus(Rational.ONE) : constant.ceiling()),
        false);
  }

  Inequality opposite() {
    return of(form.negated(), !strict);
  }

  /** Returns its form without the constant. */
  LinearForm direction() {
    return form.withConstant(Rational.ZERO);
  }

  Inequality map(Function<Unknown, LinearForm> replacement) {
    return of(form.map(replacement), strict);
  }

  boolean holdsAt(Function<Unknown, Rational> values) {
    return admits(form.valueAt(values));
  }

  /** Tells whether the ranges of its unknowns are enough to make it hold. */
  boolean alwaysHolds() {
    Rational maximum = form.maximum();
    return maximum != null && admits(maximum);
  }

  private boolean admits(Rational value) {
    return value.signum() < (strict ? 0 : 1);
  }
}
