package coda.context.syntax;

import java.util.Locale;

/** The functions that an {@linkplain Literal.Aggregate aggregate} may apply. */
public enum Aggregator {
  COUNT,
  SUM,
  MIN,
  MAX,
  MEAN;

  /** Tells whether it picks one of its values, which may then be strings. */
  public boolean selects() {
    return this == MIN || this == MAX;
  }

  /** Tells whether it adds its values up, and so is 0 when there are none. */
  public boolean totals() {
    return this == COUNT || this == SUM;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
