package coda.analysis.model;

import coda.analysis.ground.Cell;
import coda.analysis.ground.Products;
import coda.analysis.ground.Region;
import coda.context.Span;
import coda.context.syntax.Constant;
import coda.context.syntax.Predicate;
import coda.lang.history.FactShape;
import coda.lang.history.History;
import coda.lang.history.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** One tell or retract. A column is a constant or a {@link Values.Open}. */
public record Change(boolean tell, Predicate predicate, List<Object> columns, Span span) {
  /**
   * Returns the changes that an update may make. A fact with too many versions counts as computed.
   */
  static List<Change> of(History.Update update, int maxVersions) {
    List<Change> changes = new ArrayList<>();
    for (FactShape shape : update.facts()) {
      boolean listed = versions(shape) <= maxVersions;
      List<List<Object>> options = new ArrayList<>();
      for (Values column : shape.columns()) {
        if (!(column instanceof Values.Among among)) {
          options.add(List.of(column));
        } else if (listed || among.constants().size() == 1) {
          options.add(List.copyOf(among.constants()));
        } else {
          options.add(List.of(Values.Open.COMPUTED));
        }
      }
      Products.of(options)
          .forEach(
              row -> changes.add(new Change(update.tell(), shape.predicate(), row, update.span())));
    }
    return changes;
  }

  /** Returns how many lists of constants a fact may be told with. */
  public static double versions(FactShape shape) {
    double versions = 1;
    for (Values column : shape.columns()) {
      versions *= column instanceof Values.Among among ? among.constants().size() : 1;
    }
    return versions;
  }

  boolean isGround() {
    return columns.stream().allMatch(Constant.class::isInstance);
  }

  boolean mayRemove(Cell cell) {
    return IntStream.range(0, columns.size())
        .allMatch(
            i ->
                columns.get(i) instanceof Values.Open
                    || Region.mayEqual(columns.get(i), cell.values().get(i)));
  }

  /** Two computed values are never taken for one. */
  boolean surelyRemoves(Cell cell) {
    return IntStream.range(0, columns.size())
        .allMatch(
            i -> columns.get(i) == Values.Open.ALL || columns.get(i).equals(cell.values().get(i)));
  }

  @Override
  public String toString() {
    return (tell ? "tell " : "retract ") + predicate.applied(columns);
  }
}
