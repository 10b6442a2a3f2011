package coda.context.syntax;

import java.util.List;

/** A predicate applied to constants. */
public record Fact(Predicate predicate, List<Constant> values) implements Comparable<Fact> {
  /** The order of answers: by the first value, then the second, and so on. */
  public static int compareRows(List<Constant> a, List<Constant> b) {
    for (int i = 0; i < a.size(); i++) {
      int order = a.get(i).compareTo(b.get(i));
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  @Override
  public int compareTo(Fact other) {
    int byPredicate = predicate.compareTo(other.predicate);
    return byPredicate != 0 ? byPredicate : compareRows(values, other.values);
  }

  @Override
  public String toString() {
    return predicate.applied(values);
  }
}
