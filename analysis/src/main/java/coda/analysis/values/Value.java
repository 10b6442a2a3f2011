package coda.analysis.values;

import coda.analysis.ground.ValueRegion;

/**
 * An abstract value, which stands for a set of the values of a run.
 *
 * <p>Where values have been {@linkplain Merged merged}, one may meet an operation of another type.
 * No run does that, so an operation may give anything or nothing for it, but must not throw.
 */
public sealed interface Value permits Value.Known, Value.Open, Value.Merged, Compound {

  Value TRUE = of(true);
  Value FALSE = of(false);

  static Value of(Object scalar) {
    return new Known(scalar, true);
  }

  /** Tells whether not even the type of this is known, so that it may be code or a fact. */
  default boolean isUntyped() {
    return this instanceof Open open
        && open.region.sort() == ValueRegion.Sort.ANY
        && open.origin.type == null;
  }

  /**
   * A {@code Long}, {@code Double}, {@code String} or {@code Boolean}.
   *
   * @param folds false for a value that was read from a counter. Arithmetic on it gives an
   *     interval, so that counting does not make ever new constants.
   */
  record Known(Object value, boolean folds) implements Value {}

  /**
   * A value that only the run can tell. An int lies in a region of whole numbers, and a float in
   * one of any numbers. Other data has the region {@link ValueRegion#ANY}.
   */
  record Open(ValueRegion region, Origin origin) implements Value {
    /** Any value at all. It takes the place of those that nothing depends on. */
    public static final Value ANY = new Open(ValueRegion.ANY, Origin.NOWHERE);
  }

  /** Any one of the values that have been merged at a point. */
  record Merged(MergePoint point) implements Value {}
}
