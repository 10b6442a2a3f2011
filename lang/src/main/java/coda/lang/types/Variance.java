package coda.lang.types;

/** Which way values pass through a place in a type, as its user sees it. */
public enum Variance {
  /** Neither way. */
  BIVARIANT,
  /** Out to the user, as a function's result does. */
  COVARIANT,
  /** In from the user, as a function's parameter does. */
  CONTRAVARIANT,
  /** Both ways. */
  INVARIANT;

  boolean isPositive() {
    return this == COVARIANT || this == INVARIANT;
  }

  boolean isNegative() {
    return this == CONTRAVARIANT || this == INVARIANT;
  }

  Variance join(Variance other) {
    return of(isPositive() || other.isPositive(), isNegative() || other.isNegative());
  }

  /** Returns the variance of a place that has a variance inside a place that has this one. */
  Variance compose(Variance inner) {
    return of(
        (isPositive() && inner.isPositive()) || (isNegative() && inner.isNegative()),
        (isPositive() && inner.isNegative()) || (isNegative() && inner.isPositive()));
  }

  private static Variance of(boolean positive, boolean negative) {
    if (positive) {
      return negative ? INVARIANT : COVARIANT;
    }
    return negative ? CONTRAVARIANT : BIVARIANT;
  }
}
