package coda.analysis.values;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A value whose outermost form is known: data, or code with the values that it has captured. */
public final class Compound implements Value {
  public static final Compound UNIT = tuple(List.of());
  public static final Compound EMPTY_LIST = new Compound(Shape.Plain.EMPTY_LIST, List.of());

  private static final int MAX_SIZE = 1_000_000;

  public final Shape shape;
  public final List<Value> parts;

  /** How many values it is made of, up to a limit. */
  public final int size;

  /** A hash of all the code in it, which ignores the data. */
  public final int codeHash;

  private final int hash;

  /**
   * The last value found to be equal. With it, a part that is shared many times is compared once.
   */
  private @Nullable Compound twin;

  public Compound(Shape shape, List<Value> parts) {
    this.shape = shape;
    this.parts = List.copyOf(parts);
    long total = 1;
    int code = shape.codeHash();
    for (Value part : parts) {
      total += part instanceof Compound inner ? inner.size : 1;
      code += part instanceof Compound inner ? inner.codeHash : 0;
    }
    this.size = (int) Math.min(MAX_SIZE, total);
    this.codeHash = code;
    this.hash = 0x9E3779B9 * this.parts.hashCode() + shape.hashCode();
  }

  public static Compound tuple(List<Value> items) {
    return new Compound(new Shape.Tuple(items.size()), items);
  }

  /** Returns some items in front of a list. */
  public static Value list(List<Value> items, Value rest) {
    Value list = rest;
    for (int i = items.size() - 1; i >= 0; i--) {
      list = new Compound(Shape.Plain.CONS, List.of(items.get(i), list));
    }
    return list;
  }

  public static Compound record(NavigableMap<String, Value> fields) {
    return new Compound(
        new Shape.Fields(List.copyOf(fields.keySet())), List.copyOf(fields.values()));
  }

  /** Returns a copy of the fields of a record, and nothing for any other value. */
  public NavigableMap<String, Value> fields() {
    NavigableMap<String, Value> fields = new TreeMap<>();
    if (shape instanceof Shape.Fields record) {
      for (int i = 0; i < parts.size(); i++) {
        fields.put(record.labels().get(i), parts.get(i));
      }
    }
    return fields;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof Compound that) || hash != that.hash) {
      return false;
    }
    if (this == that || twin == that) {
      return true;
    }
    boolean equal = shape.equals(that.shape) && parts.equals(that.parts);
    // A value with no parts may be a constant, which must not keep another alive.
    if (equal && !parts.isEmpty()) {
      twin = that;
    }
    return equal;
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
