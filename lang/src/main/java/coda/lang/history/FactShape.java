package coda.lang.history;

import coda.context.syntax.Predicate;
import java.util.List;

/** The facts that one atom in the code may stand for. */
public record FactShape(Predicate predicate, List<AbstractValue> columns) {
  @Override
  public String toString() {
    return predicate.applied(columns);
  }
}
