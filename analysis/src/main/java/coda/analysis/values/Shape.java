package coda.analysis.values;

import coda.context.syntax.Predicate;
import coda.lang.code.Symbol;
import java.util.List;

/** The outermost form of a {@link Compound}. Each comment names the parts. */
public interface Shape {
  /** The shapes that carry no data. */
  enum Plain implements Shape {
    /** None. */
    EMPTY_LIST,
    /** The first item and the rest. */
    CONS,
    /** Two variations. */
    APPENDED
  }

  /** The items. */
  record Tuple(int size) implements Shape {}

  /** The payload, if there is one. */
  record Variant(Symbol.Constructor constructor) implements Shape {}

  /** The fields, in the order of their labels. */
  record Fields(List<String> labels) implements Shape {}

  /** The columns. */
  record FactOf(Predicate predicate) implements Shape {}

  /** Returns a hash of the code that values of this shape run, or 0 if they are data. */
  default int codeHash() {
    return 0;
  }
}
