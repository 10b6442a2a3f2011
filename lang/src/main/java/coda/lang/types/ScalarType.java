package coda.lang.types;

import coda.context.syntax.ColumnType;
import java.util.Collections;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;

/**
 * A unification variable that ranges over int, float and string: a union-find node with the set of
 * candidates that are left.
 *
 * <p>It is never generalised, because each column and each arithmetic operation has one type in an
 * app.
 */
public final class ScalarType {
  private final EnumSet<ColumnType> candidates;
  private @Nullable ScalarType parent;

  private ScalarType(EnumSet<ColumnType> candidates) {
    this.candidates = candidates;
  }

  public static ScalarType of(ColumnType type) {
    return new ScalarType(EnumSet.of(type));
  }

  public static ScalarType number() {
    return new ScalarType(EnumSet.of(ColumnType.INT, ColumnType.FLOAT));
  }

  public static ScalarType any() {
    return new ScalarType(EnumSet.allOf(ColumnType.class));
  }

  private ScalarType root() {
    ScalarType root = this;
    while (root.parent != null) {
      root = root.parent;
    }
    for (ScalarType at = this; at.parent != null; ) {
      ScalarType next = at.parent;
      at.parent = root;
      at = next;
    }
    return root;
  }

  /** Unifies two scalar types. If they share no candidate, returns false and changes nothing. */
  public boolean unify(ScalarType other) {
    ScalarType a = root();
    ScalarType b = other.root();
    if (Collections.disjoint(a.candidates, b.candidates)) {
      return false;
    }
    if (a != b) {
      a.candidates.retainAll(b.candidates);
      b.parent = a;
    }
    return true;
  }

  /** Tells whether two scalar types are sure to be equal, whatever is unified later. */
  boolean isSameAs(ScalarType other) {
    return root() == other.root() || (candidateCount() == 1 && other.is(defaulted()));
  }

  public boolean mayBe(ColumnType type) {
    return root().candidates.contains(type);
  }

  public boolean is(ColumnType type) {
    return mayBe(type) && candidateCount() == 1;
  }

  /** Returns how many types are still possible. */
  public int candidateCount() {
    return root().candidates.size();
  }

  /** Returns the first candidate that is left, of int, float and string in that order. */
  public ColumnType defaulted() {
    return root().candidates.iterator().next();
  }

  @Override
  public String toString() {
    return switch (candidateCount()) {
      case 1 -> defaulted().toString();
      case 2 -> "number";
      default -> "number or string";
    };
  }
}
