package coda.context.snapshot;

import coda.context.syntax.Constant;
import java.util.function.Consumer;

/**
 * A persistent set of rows. A few are kept in a list, and more in hash tries.
 *
 * <p>The {@code keys} of each method are the columns of each index. They must be the same in every
 * use of one set. A change that makes no difference returns the very same set.
 */
sealed interface Rows permits RowList, IndexedRows {
  int[][] NO_KEYS = {};

  boolean contains(Constant[] row);

  Rows with(Constant[] row, int[][] keys);

  Rows without(Constant[] row, int[][] keys);

  void forEach(Consumer<Constant[]> action);

  /** Adds one value to the hash code of a row or a key. The code of no values is 0. */
  static int hash(int code, Constant value) {
    int mixed = (code + value.hashCode() + 1) * 0x9E3779B1;
    return mixed ^ (mixed >>> 15);
  }

  static int hash(Constant[] row) {
    int code = 0;
    for (Constant value : row) {
      code = hash(code, value);
    }
    return code;
  }

  /** Passes on at least the rows that went and came. A row may go, and then come again. */
  @SuppressWarnings("ReferenceEquality")
  static void difference(
      Rows before, Rows after, Consumer<Constant[]> gone, Consumer<Constant[]> come) {
    if (before instanceof IndexedRows a && after instanceof IndexedRows b) {
      a.byRow.difference(b.byRow, rows -> rows.forEach(gone), rows -> rows.forEach(come));
    } else if (before != after) {
      before.forEach(gone);
      after.forEach(come);
    }
  }
}
