package coda.lang.types;

import coda.lang.syntax.Name;
import java.util.Map;

/**
 * The constraints of a qualified type: what each use of a polymorphic name must supply or satisfy,
 * such as the index of a record's field.
 */
public interface SchemeConstraints {
  SchemeConstraints NONE = (use, substitution) -> {};

  /**
   * Imposes the constraints on one use, given the type that it has for each quantified variable.
   */
  void instantiate(Name use, Map<Type.Variable, Type> substitution);

  default SchemeConstraints and(SchemeConstraints others) {
    return others == NONE
        ? this
        : (use, substitution) -> {
          instantiate(use, substitution);
          others.instantiate(use, substitution);
        };
  }
}
