package coda.lang.types;

import org.jspecify.annotations.Nullable;

/**
 * A key for detecting cycles: a record type, or a pair of them, at a variance. Types may be cyclic,
 * so they are compared by identity.
 */
final class RecordPosition {
  private final Type first;
  private final Type second;
  private final Variance variance;

  RecordPosition(Type first, Type second, Variance variance) {
    this.first = first;
    this.second = second;
    this.variance = variance;
  }

  boolean hasShapeOf(Type record, Variance wanted, TypeComparison shapes) {
    return variance == wanted && shapes.areSame(record, first);
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean equals(@Nullable Object other) {
    return other instanceof RecordPosition place
        && first == place.first
        && second == place.second
        && variance == place.variance;
  }

  @Override
  public int hashCode() {
    return (System.identityHashCode(first) * 31 + System.identityHashCode(second)) * 31
        + variance.hashCode();
  }
}
