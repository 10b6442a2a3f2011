package coda.lang.types;

import coda.lang.syntax.Name;
import java.util.Map;

/** What a polymorphic definition asks of each use, beyond its type. */
public interface SchemeConstraints {
  SchemeConstraints NONE = (use, copies) -> {};

  /** Takes a use, and the type that it has for each generalised variable that it sees. */
  void instantiate(Name use, Map<Type.Variable, Type> copies);

  default SchemeConstraints and(SchemeConstraints others) {
    return others == NONE
        ? this
        : (use, copies) -> {
          instantiate(use, copies);
          others.instantiate(use, copies);
        };
  }
}
