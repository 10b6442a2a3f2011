package coda.analysis.contexts;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import java.util.BitSet;
import java.util.List;

/**
 * A fact, or with some columns {@link Values.Open#COMPUTED} the facts told with computed values.
 */
public record Cell(Predicate predicate, List<Object> columns) {
  static Cell of(Fact fact) {
    return new Cell(fact.predicate(), List.copyOf(fact.values()));
  }

  boolean isGround() {
    return columns.stream().allMatch(Constant.class::isInstance);
  }

  /** Returns the columns that hold no constant. */
  BitSet unknown() {
    BitSet unknown = new BitSet();
    for (int i = 0; i < columns.size(); i++) {
      unknown.set(i, !(columns.get(i) instanceof Constant));
    }
    return unknown;
  }

  List<Constant> constants() {
    return columns.stream().filter(Constant.class::isInstance).map(Constant.class::cast).toList();
  }

  @Override
  public String toString() {
    return predicate.applied(columns);
  }
}
