package coda.lang.infer;

import coda.lang.syntax.Name;
import coda.lang.types.Type;
import java.util.Map;

/** What a polymorphic definition asks of each use, beyond its type. */
interface SchemeConstraints {
  SchemeConstraints NONE = (use, copies) -> {};

  /** Takes a use, and the type that it has for each generalised variable that it sees. */
  void makeOf(Name use, Map<Type.Variable, Type> copies);

  default SchemeConstraints and(SchemeConstraints others) {
    return others == NONE
        ? this
        : (use, copies) -> {
          makeOf(use, copies);
          others.makeOf(use, copies);
        };
  }
}
