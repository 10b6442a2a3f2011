package coda.lang.types;

import coda.context.syntax.ColumnType;
import java.util.Collections;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;

/**
 * Which of int, float and string a scalar is, as far as is known. Columns and arithmetic have one
 * type in an app, so a kind is never generalised.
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

  /** Makes two kinds the same, or returns false and changes nothing if they cannot be. */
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

  /** Tells whether two kinds will be one type, whatever is learnt later. */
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

  /** Returns the type, which is int if nothing rules that out. */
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
