package coda.lang.types;

import java.util.List;

/** Why a value of one type cannot go where another is expected. */
public sealed interface TypeMismatch {
  /** The mismatches that are not about one field of a record. */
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
   * @param missing true if the value lacks the field, and false if the expected type does
   * @param unmatched the labels that only the record without the field has; one may be a
   *     misspelling of it
   */
  record FieldPresence(String label, boolean missing, List<String> unmatched)
      implements TypeMismatch {}
}
