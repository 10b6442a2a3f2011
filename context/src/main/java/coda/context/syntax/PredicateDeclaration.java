package coda.context.syntax;

import coda.context.Span;
import java.util.List;

/** The column types of a predicate, with the place that declares it or first names it. */
public record PredicateDeclaration(Predicate predicate, List<ColumnType> columns, Span span) {
  /** Tells whether each value of a fact of this predicate fits its column. */
  public boolean admits(Fact fact) {
    for (int i = 0; i < columns.size(); i++) {
      if (!columns.get(i).admits(fact.values().get(i))) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String toString() {
    return predicate.isParameter()
        ? predicate + " : " + columns.get(HostParameter.VALUE_COLUMN)
        : predicate.applied(columns);
  }
}
