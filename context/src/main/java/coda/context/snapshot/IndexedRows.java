package coda.context.snapshot;

import coda.context.syntax.Constant;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Rows in hash tries: one by the whole row, and one for each key. A trie gives the rows with a hash
 * code, so a reader must still compare their values.
 */
final class IndexedRows implements Rows {
  /** The number of the index on all columns. */
  static final int WHOLE_ROW = -1;

  /** The number that stands for reading every row. */
  static final int NO_INDEX = -2;

  final HashTrie<RowList> byRow;
  private final HashTrie<Rows>[] byKey;

  private IndexedRows(HashTrie<RowList> byRow, HashTrie<Rows>[] byKey) {
    this.byRow = byRow;
    this.byKey = byKey;
  }

  static Rows of(RowList list, int[][] keys) {
    @SuppressWarnings("unchecked")
    HashTrie<Rows>[] byKey = (HashTrie<Rows>[]) new HashTrie<?>[keys.length];
    Arrays.fill(byKey, HashTrie.empty());
    Rows rows = new IndexedRows(HashTrie.empty(), byKey);
    for (RowList rest = list; rest.size > 0; rest = rest.rest) {
      rows = rows.with(rest.first, keys);
    }
    return rows;
  }

  /** Returns the rows whose key in one index has a hash code. */
  Rows bucket(int index, int code) {
    Rows rows = index == WHOLE_ROW ? byRow.get(code) : byKey[index].get(code);
    return rows == null ? RowList.EMPTY : rows;
  }

  private RowList alike(int code) {
    return (RowList) bucket(WHOLE_ROW, code);
  }

  @Override
  public boolean contains(Constant[] row) {
    return alike(Rows.hash(row)).contains(row);
  }

  @Override
  public Rows with(Constant[] row, int[][] keys) {
    int code = Rows.hash(row);
    RowList alike = alike(code);
    return alike.contains(row)
        ? this
        : new IndexedRows(byRow.with(code, alike.prepend(row)), reindexed(row, keys, true));
  }

  @Override
  public Rows without(Constant[] row, int[][] keys) {
    int code = Rows.hash(row);
    RowList alike = alike(code);
    if (!alike.contains(row)) {
      return this;
    }
    HashTrie<RowList> rest = byRow.with(code, alike.size == 1 ? null : alike.without(row, NO_KEYS));
    return rest.isEmpty() ? RowList.EMPTY : new IndexedRows(rest, reindexed(row, keys, false));
  }

  private HashTrie<Rows>[] reindexed(Constant[] row, int[][] keys, boolean adds) {
    HashTrie<Rows>[] tries = keys.length == 0 ? byKey : byKey.clone();
    for (int index = 0; index < keys.length; index++) {
      int code = 0;
      for (int column : keys[index]) {
        code = Rows.hash(code, row[column]);
      }
      Rows old = bucket(index, code);
      Rows changed = adds ? old.with(row, NO_KEYS) : old.without(row, NO_KEYS);
      tries[index] = tries[index].with(code, RowList.EMPTY.equals(changed) ? null : changed);
    }
    return tries;
  }

  @Override
  public void forEach(Consumer<Constant[]> action) {
    byRow.forEach(alike -> alike.forEach(action));
  }
}
