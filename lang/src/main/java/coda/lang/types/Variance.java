package coda.lang.types;

/** Which way values pass through a place in a type, as its user sees it. */
public enum Variance {
  /** Neither way. */
  UNUSED,
  /** Out to the user, as a function's result does. */
  OUT,
  /** In from the user, as a function's parameter does. */
  IN,
  /** Both ways. */
  BOTH;

  boolean goesOut() {
    return this == OUT || this == BOTH;
  }

  boolean goesIn() {
    return this == IN || this == BOTH;
  }

  Variance or(Variance other) {
    return of(goesOut() || other.goesOut(), goesIn() || other.goesIn());
  }

  /** Returns the variance of a place that has a variance inside a place that has this one. */
  Variance then(Variance inner) {
    return of(
        (goesOut() && inner.goesOut()) || (goesIn() && inner.goesIn()),
        (goesOut() && inner.goesIn()) || (goesIn() && inner.goesOut()));
  }

  private static Variance of(boolean out, boolean in) {
    if (out) {
      return in ? BOTH : OUT;
    }
    return in ? IN : UNUSED;
  }
}
