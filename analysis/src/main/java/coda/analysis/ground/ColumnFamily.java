package coda.analysis.ground;

import coda.context.engine.Database;
import coda.context.syntax.Constant;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Columns, variables and splices that a value can pass between. They are all cut into regions at
 * the same constants. This is a node of a union-find structure, and only a {@link #root} is up to
 * date.
 */
public final class ColumnFamily {
  record Column(Database owner, Predicate predicate, int index) {}

  final int number;
  final NavigableSet<Constant> cuts = new TreeSet<>();

  /** The columns whose stated values have not been made cuts yet. */
  final List<Column> unlent = new ArrayList<>();

  boolean ordered;
  boolean mixed;
  boolean spliced;
  int symbols;
  @Nullable ColumnFamily parent;

  ColumnFamily(int number) {
    this.number = number;
  }

  public ColumnFamily root() {
    ColumnFamily root = this;
    while (root.parent != null) {
      root = root.parent;
    }
    return root;
  }

  public SortedSet<Constant> cuts() {
    return Collections.unmodifiableSortedSet(cuts);
  }

  /** Tells whether its values are compared by order. */
  public boolean isOrdered() {
    return ordered;
  }

  /** Tells whether its values meet one another or enter arithmetic, which cuts do not decide. */
  public boolean isMixed() {
    return mixed;
  }

  /** Returns how many symbols each of its regions has. */
  public int symbols() {
    return symbols;
  }

  public boolean owns(Spot spot) {
    return spot.family() == number;
  }

  /** Replaces each region among some pieces by its symbols and its rest, if there are symbols. */
  public List<Object> withSymbols(List<Object> pieces) {
    List<Object> parts = new ArrayList<>();
    for (Object piece : pieces) {
      if (symbols > 0 && piece instanceof ValueRegion region) {
        Constant floor = region.low() == null ? null : cuts.floor(region.low());
        boolean text = region.sort() == ValueRegion.Sort.STRING;
        for (int index = 0; index <= symbols; index++) {
          parts.add(region.at(new Spot(number, text, floor, index < symbols ? index : Spot.REST)));
        }
      } else {
        parts.add(piece);
      }
    }
    return parts;
  }

  /** Does not depend on addresses, so that no order of iteration does. */
  @Override
  public int hashCode() {
    return number;
  }
}
