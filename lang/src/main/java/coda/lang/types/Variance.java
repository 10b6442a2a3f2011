package coda.lang.types;

/** The variance of a position in a type, which is the direction that values pass through it. */
public enum Variance {
  /** No value passes, as with a type parameter that is never used. */
  BIVARIANT,

  /** Values come out, as with a function's result. */
  COVARIANT,

  /** Values go in, as with a function's parameter. */
  CONTRAVARIANT,

  /** Values pass both ways. */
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

  /**
   * Returns the variance of a nested position. The parameter of a parameter, for one, is covariant.
   */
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
