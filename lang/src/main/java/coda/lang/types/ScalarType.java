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
  private final EnumSet<ColumnType> possible;
  private @Nullable ScalarType link;

  private ScalarType(EnumSet<ColumnType> possible) {
    this.possible = possible;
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
    while (root.link != null) {
      root = root.link;
    }
    for (ScalarType at = this; at.link != null; ) {
      ScalarType next = at.link;
      at.link = root;
      at = next;
    }
    return root;
  }

  /** Makes two kinds the same, or returns false and changes nothing if they cannot be. */
  public boolean unify(ScalarType other) {
    ScalarType a = root();
    ScalarType b = other.root();
    if (Collections.disjoint(a.possible, b.possible)) {
      return false;
    }
    if (a != b) {
      a.possible.retainAll(b.possible);
      b.link = a;
    }
    return true;
  }

  /** Tells whether two kinds will be one type, whatever is learnt later. */
  boolean isSameAs(ScalarType other) {
    return root() == other.root() || (choices() == 1 && other.is(preferred()));
  }

  public boolean mayBe(ColumnType type) {
    return root().possible.contains(type);
  }

  public boolean is(ColumnType type) {
    return mayBe(type) && choices() == 1;
  }

  /** Returns how many types are still possible. */
  public int choices() {
    return root().possible.size();
  }

  /** Returns the type, which is int if nothing rules that out. */
  public ColumnType preferred() {
    return root().possible.iterator().next();
  }

  @Override
  public String toString() {
    return switch (choices()) {
      case 1 -> preferred().toString();
      case 2 -> "number";
      default -> "number or string";
    };
  }
}
