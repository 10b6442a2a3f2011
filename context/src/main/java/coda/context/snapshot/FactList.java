package coda.context.snapshot;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import java.util.Arrays;
import java.util.List;

/**
 * Some facts of plain predicates, as a persistent list. Each is held as the row that a call's
 * tables will have, so giving it to a call copies nothing.
 */
public final class FactList {
  public static final FactList EMPTY = new FactList();

  /** The predicate's name and the values of the last fact. */
  final String name;

  final Constant[] row;

  private final FactList earlier;
  private final int size;

  private FactList() {
    this.name = "";
    this.row = RowList.NO_VALUES;
    this.earlier = this;
    this.size = 0;
  }

  private FactList(FactList earlier, String name, Constant[] row) {
    this.name = name;
    this.row = row;
    this.earlier = earlier;
    this.size = earlier.size + 1;
  }

  public static FactList of(List<Fact> facts) {
    FactList list = EMPTY;
    for (Fact fact : facts) {
      list = list.and(fact.predicate().name(), CallContext.rowOf(fact));
    }
    return list;
  }

  /** Returns these facts and one more. The caller must not change the row afterwards. */
  public FactList and(String name, Constant[] row) {
    return new FactList(this, name, row);
  }

  /** Returns the facts in the order in which they were added. */
  public List<Fact> toList() {
    return Arrays.stream(prefixes()).map(FactList::last).toList();
  }

  /** Returns the lists that end in each fact, the shortest first. */
  FactList[] prefixes() {
    FactList[] prefixes = new FactList[size];
    FactList list = this;
    for (int i = prefixes.length - 1; i >= 0; i--) {
      prefixes[i] = list;
      list = list.earlier;
    }
    return prefixes;
  }

  Fact last() {
    return new Fact(new Predicate(name, row.length), List.of(row));
  }
}
