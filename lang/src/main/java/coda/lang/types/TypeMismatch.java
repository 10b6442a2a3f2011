package coda.lang.types;

import java.util.List;

/** Why a value of one type cannot go where another is expected. */
public sealed interface TypeMismatch {
  /** The clashes that no field is to blame for. */
  enum Structural implements TypeMismatch {
    DIFFERS,
    /** The type would have to contain itself, with no record in between. */
    CIRCULAR,
    /** An abstract type would be known outside the code that it belongs to. */
    ESCAPES
  }

  /** Two records have a field at different types. */
  record FieldType(String label, Type actual, Type expected) implements TypeMismatch {}

  /**
   * One record has a field that the other lacks.
   *
   * @param missing whether the one that lacks it is the value, and not the place that it goes to
   * @param unmatched the labels that only the other record has, of which one may be the same
   *     misspelt
   */
  record FieldPresence(String label, boolean missing, List<String> unmatched)
      implements TypeMismatch {}
}
