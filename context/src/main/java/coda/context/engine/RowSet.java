package coda.context.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * A set of tuples of ids, packed row by row in one array. Rows are numbered from 0 with no gaps,
 * and a removal moves the last row into the hole.
 *
 * <p>A new row comes last. Semi-naive evaluation can therefore name its delta by a range of row
 * numbers.
 */
class RowSet implements ConstantTable.Root {
  /** The row number that stands for no row. */
  static final int NONE = -1;

  final int arity;
  private int[] cells;
  private int size;

  /** The first is on all columns, and is the only one that {@link #add} keeps up to date. */
  private final List<HashIndex> indexes = new ArrayList<>(1);

  private final HashIndex unique;

  RowSet(int arity) {
    this.arity = arity;
    this.cells = new int[arity * 2];
    int[] all = new int[arity];
    Arrays.setAll(all, column -> column);
    this.unique = new HashIndex(this, all);
    indexes.add(unique);
  }

  final int size() {
    return size;
  }

  final int cell(int row, int column) {
    return cells[row * arity + column];
  }

  final int[] tuple(int row) {
    return Arrays.copyOfRange(cells, row * arity, (row + 1) * arity);
  }

  final void copy(int row, int[] into) {
    for (int column = 0; column < arity; column++) {
      into[column] = cells[row * arity + column];
    }
  }

  /** Returns the row that holds a tuple, or {@link #NONE}. */
  final int find(int[] tuple) {
    int row = unique.first(tuple);
    while (row != NONE && !holds(row, tuple)) {
      row = unique.next(row);
    }
    return row;
  }

  private boolean holds(int row, int[] tuple) {
    for (int column = 0, at = row * arity; column < arity; column++) {
      if (cells[at + column] != tuple[column]) {
        return false;
      }
    }
    return true;
  }

  /** Adds a copy of a tuple, and tells whether it is new. */
  boolean add(int[] tuple) {
    if (find(tuple) != NONE) {
      return false;
    }
    if ((size + 1) * arity > cells.length) {
      cells = Arrays.copyOf(cells, Math.multiplyExact(size + (size >> 1) + 1, arity));
    }
    System.arraycopy(tuple, 0, cells, size++ * arity, arity);
    unique.update();
    return true;
  }

  /**
   * Adds some number of tuples that are known to be new and distinct, so that none is looked up.
   * The source passes each to its argument. If it throws, none is added.
   */
  final void addAllNew(int count, Consumer<Consumer<int[]>> source) {
    cells = Arrays.copyOf(cells, Math.multiplyExact(size + count, arity));
    int[] end = {size * arity};
    source.accept(
        tuple -> {
          for (int id : tuple) {
            cells[end[0]++] = id;
          }
        });
    unique.reserve(size + count);
    size += count;
    unique.update();
  }

  /** Removes a tuple, and tells whether it was there. */
  boolean remove(int[] tuple) {
    int row = find(tuple);
    if (row == NONE) {
      return false;
    }
    for (HashIndex index : indexes) {
      index.swapRemove(row);
    }
    size--;
    System.arraycopy(cells, size * arity, cells, row * arity, arity);
    return true;
  }

  void clear() {
    if (size > 0) {
      size = 0;
      cells = cells.length > arity * HashIndex.SMALL ? new int[arity * 2] : cells;
      for (int i = 0; i < indexes.size(); i++) {
        indexes.get(i).clear();
      }
    }
  }

  @Override
  public void forEachId(IntConsumer visit) {
    for (int i = 0; i < size * arity; i++) {
      visit.accept(cells[i]);
    }
  }

  /** Returns the index on some columns, given in ascending order. */
  final HashIndex indexOn(int[] columns) {
    for (HashIndex index : indexes) {
      if (Arrays.equals(index.columns, columns)) {
        return index;
      }
    }
    HashIndex index = new HashIndex(this, columns);
    indexes.add(index);
    return index;
  }
}
