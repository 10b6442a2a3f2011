package coda.context.engine;

import static coda.context.engine.RowSet.NONE;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A hash index on some columns of a {@link RowSet}, with separate chaining through arrays of row
 * numbers. A chain may mix keys, so the reader must compare them.
 *
 * <p>New rows enter only at {@link #update}. A rule may therefore walk a chain while it adds to the
 * same relation.
 */
final class HashIndex {
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  private static final int NEAR_BITS = 10;

  /** Room for this many rows is kept when they are cleared, since most changes are small. */
  static final int SMALL = 32;

  final int[] columns;
  private final RowSet rows;
  private int indexed;
  private int[] heads = {NONE, NONE};
  private int[] next = new int[2];

  /**
   * The backward links. They are built at the first removal, so a relation that only grows has
   * none.
   */
  private int @Nullable [] previous;

  HashIndex(RowSet rows, int[] columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** Returns the first row of the chain for a key, or {@link RowSet#NONE}. */
  int first(int[] key) {
    int hash = 0;
    for (int id : key) {
      hash = mix(hash, id);
    }
    return heads[hash & (heads.length - 1)];
  }

  int next(int row) {
    return next[row];
  }

  private int bucketOf(int row) {
    int hash = 0;
    for (int column : columns) {
      hash = mix(hash, rows.cell(row, column));
    }
    return hash & (heads.length - 1);
  }

  /**
   * Scatters all but the low bits of the newest id. A join derives runs of facts that differ in
   * their last column alone, and this keeps their buckets within a few pages, where the cache holds
   * them.
   */
  private static int mix(int hash, int id) {
    int far = (id >>> (NEAR_BITS + 1)) * 2 + (id & 1);
    int mixed = (hash * GOLDEN_RATIO + far + 1) * GOLDEN_RATIO;
    mixed = (mixed ^ (mixed >>> 15)) * GOLDEN_RATIO;
    return (mixed ^ (mixed >>> 15)) + ((id >>> 1) & ((1 << NEAR_BITS) - 1));
  }

  /** Indexes the rows that were added since the last call. */
  void update() {
    reserve(rows.size());
    for (; indexed < rows.size(); indexed++) {
      link(indexed, bucketOf(indexed));
    }
  }

  /** Makes room for some number of rows. It must be followed by an {@link #update}. */
  void reserve(int size) {
    if (size > heads.length) {
      resize(Integer.highestOneBit(size - 1) << 1);
    }
  }

  void clear() {
    if (heads.length > SMALL) {
      resize(2);
    } else {
      indexed = 0;
      Arrays.fill(heads, NONE);
    }
  }

  private void resize(int capacity) {
    // If memory runs out, the index must be as it was.
    int[] newHeads = new int[capacity];
    next = new int[capacity];
    heads = newHeads;
    indexed = 0;
    previous = null;
    Arrays.fill(heads, NONE);
  }

  /**
   * Removes a row, and gives its number to the last row. Call it just before the row set does the
   * same.
   */
  void swapRemove(int row) {
    update();
    int last = indexed - 1;
    unlink(row);
    if (row != last) {
      unlink(last);
      link(row, bucketOf(last));
    }
    indexed--;
  }

  private void link(int row, int bucket) {
    int head = heads[bucket];
    next[row] = head;
    heads[bucket] = row;
    if (previous != null) {
      previous[row] = NONE;
      if (head != NONE) {
        previous[head] = row;
      }
    }
  }

  private void unlink(int row) {
    int[] back = backLinks();
    if (back[row] == NONE) {
      heads[bucketOf(row)] = next[row];
    } else {
      next[back[row]] = next[row];
    }
    if (next[row] != NONE) {
      back[next[row]] = back[row];
    }
  }

  private int[] backLinks() {
    if (previous == null) {
      previous = new int[next.length];
      Arrays.fill(previous, NONE);
      for (int row = 0; row < indexed; row++) {
        if (next[row] != NONE) {
          previous[next[row]] = row;
        }
      }
    }
    return previous;
  }
}
