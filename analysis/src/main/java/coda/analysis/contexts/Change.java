package coda.analysis.contexts;

import coda.context.Span;
import coda.lang.history.FactShape;
import coda.lang.history.History;
import coda.lang.history.Values;
import java.util.ArrayList;
import java.util.List;

/** One tell or retract. The cell of a retract may also hold {@link Values.Open#ALL}. */
public record Change(boolean tell, Cell cell, Span span) {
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
              row ->
                  changes.add(
                      new Change(update.tell(), new Cell(shape.predicate(), row), update.span())));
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

  boolean isComputed() {
    return cell.columns().contains(Values.Open.COMPUTED);
  }

  @Override
  public String toString() {
    return (tell ? "tell " : "retract ") + cell;
  }
}
