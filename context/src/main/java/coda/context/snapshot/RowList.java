package coda.context.snapshot;

import coda.context.syntax.Constant;
import java.util.Arrays;
import java.util.function.Consumer;

/** Rows in a linked list, which is searched from end to end. */
final class RowList implements Rows {
  /** A set with more rows than this is indexed. */
  private static final int MAX_SIZE = 8;

  static final Constant[] NO_VALUES = {};
  static final RowList EMPTY = new RowList();

  /** The set that has the row with no columns. */
  static final RowList TRUE = EMPTY.prepend(NO_VALUES);

  final int size;
  final Constant[] first;
  final RowList rest;

  private RowList() {
    this.size = 0;
    this.first = NO_VALUES;
    this.rest = this;
  }

  private RowList(Constant[] first, RowList rest) {
    this.size = rest.size + 1;
    this.first = first;
    this.rest = rest;
  }

  /** Adds a row that is not there. The result is a list, however long. */
  RowList prepend(Constant[] row) {
    return new RowList(row, this);
  }

  @Override
  public boolean contains(Constant[] row) {
    for (RowList list = this; list.size > 0; list = list.rest) {
      if (Arrays.equals(list.first, row)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public Rows with(Constant[] row, int[][] keys) {
    if (contains(row)) {
      return this;
    }
    return size < MAX_SIZE ? prepend(row) : IndexedRows.of(prepend(row), keys);
  }

  @Override
  public RowList without(Constant[] row, int[][] keys) {
    if (!contains(row)) {
      return this;
    }
    RowList others = EMPTY;
    for (RowList list = this; list.size > 0; list = list.rest) {
      others = Arrays.equals(list.first, row) ? others : others.prepend(list.first);
    }
    return others;
  }

  @Override
  public void forEach(Consumer<Constant[]> action) {
    for (RowList list = this; list.size > 0; list = list.rest) {
      action.accept(list.first);
    }
  }
}
