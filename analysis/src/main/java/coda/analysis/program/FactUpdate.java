package coda.analysis.program;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.CartesianProduct;
import coda.analysis.ground.ValueRegion;
import coda.context.Span;
import coda.context.syntax.Constant;
import coda.context.syntax.Predicate;
import coda.lang.history.AbstractValue;
import coda.lang.history.FactShape;
import coda.lang.history.History;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One tell or retract. A column is a constant, a {@link ValueRegion} or an {@link
 * AbstractValue.Open}.
 */
public record FactUpdate(boolean tell, Predicate predicate, List<Object> columns, Span span) {
  /**
   * Returns the changes that an update may make. A fact with too many versions counts as computed.
   */
  public static List<FactUpdate> of(History.Update update, int maxVersions) {
    List<FactUpdate> changes = new ArrayList<>();
    for (FactShape shape : update.facts()) {
      boolean listed = versions(shape) <= maxVersions;
      List<List<Object>> options = new ArrayList<>();
      for (AbstractValue column : shape.columns()) {
        if (!(column instanceof AbstractValue.Among among)) {
          options.add(List.of(column));
        } else if (listed || among.constants().size() == 1) {
          options.add(List.copyOf(among.constants()));
        } else {
          options.add(List.of(AbstractValue.Open.COMPUTED));
        }
      }
      CartesianProduct.of(options)
          .forEach(
              row ->
                  changes.add(
                      new FactUpdate(update.tell(), shape.predicate(), row, update.span())));
    }
    return changes;
  }

  /** Returns how many lists of constants a fact may be told with. */
  public static double versions(FactShape shape) {
    double versions = 1;
    for (AbstractValue column : shape.columns()) {
      versions *= column instanceof AbstractValue.Among among ? among.constants().size() : 1;
    }
    return versions;
  }

  /** Returns the retract for a tell, or the tell for a retract. */
  public FactUpdate opposite() {
    return new FactUpdate(!tell, predicate, columns, span);
  }

  public boolean isGround() {
    return columns.stream().allMatch(Constant.class::isInstance);
  }

  /** Tells whether this is about just one fact. */
  public boolean isExact() {
    return columns.stream().allMatch(ValueRegion::isSingle);
  }

  public boolean mayRemove(AbstractFact fact) {
    return IntStream.range(0, columns.size())
        .allMatch(
            i ->
                columns.get(i) instanceof AbstractValue.Open
                    || ValueRegion.mayEqual(columns.get(i), fact.values().get(i)));
  }

  /** Two computed values are never taken for one. */
  public boolean surelyRemoves(AbstractFact fact) {
    return IntStream.range(0, columns.size())
        .allMatch(
            i ->
                columns.get(i) == AbstractValue.Open.ALL
                    || ValueRegion.mustEqual(columns.get(i), fact.values().get(i)));
  }

  @Override
  public String toString() {
    return (tell ? "tell " : "retract ") + predicate.applied(columns);
  }
}
