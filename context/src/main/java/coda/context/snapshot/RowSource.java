package coda.context.snapshot;

import coda.context.syntax.Constant;
import java.util.Arrays;

/** Where the rows of an atom come from. It has an index for each key that the plan looks up. */
abstract class RowSource {
  final int width;

  /** The columns of each index. They do not change once the plan is built. */
  int[][] keys = Rows.NO_KEYS;

  RowSource(int width) {
    this.width = width;
  }

  /** Returns the rows, given where in a frame the source's inputs are, if it has any. */
  abstract Rows rows(CallOperand[] inputs, Constant[] frame, CallContext call);

  /** Returns the number of the index on some columns, and adds it if it is new. */
  int indexOn(int[] columns) {
    if (columns.length > 0 && findIndex(columns) == IndexedRows.NO_INDEX) {
      keys = Arrays.copyOf(keys, keys.length + 1);
      keys[keys.length - 1] = columns;
    }
    return findIndex(columns);
  }

  /** Returns the number of the index on some columns, or {@link IndexedRows#NO_INDEX}. */
  int findIndex(int[] columns) {
    for (int index = 0; index < keys.length; index++) {
      if (Arrays.equals(keys[index], columns)) {
        return index;
      }
    }
    return columns.length == width ? IndexedRows.WHOLE_ROW : IndexedRows.NO_INDEX;
  }
}
