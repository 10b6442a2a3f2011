package coda.lang.types;

import coda.lang.syntax.Name;
import java.util.Map;

/** What a polymorphic definition asks of each use, beyond its type. */
public interface SchemeConstraints {
  SchemeConstraints NONE = (use, substitution) -> {};

  /** Takes a use, and the type that it has for each generalised variable that it sees. */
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
