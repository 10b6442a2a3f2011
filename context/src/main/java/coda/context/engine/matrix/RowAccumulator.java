package coda.context.engine.matrix;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The row that is being computed: the "sparse accumulator" of Gustavson's matrix multiplication. It
 * is a bit set that knows which of its words are in use, so a small row costs little however many
 * vertices there are. All additions must come before the first removal.
 */
final class RowAccumulator {
  private final int[] bits;
  private final int[] usedWords;

  /** How many words are in use. If that is all of them, {@link #usedWords} is not kept up. */
  private int used;

  RowAccumulator(int words) {
    this.bits = new int[words];
    this.usedWords = new int[words];
  }

  private int usedWord(int i) {
    return used == bits.length ? i : usedWords[i];
  }

  void add(int[] row) {
    if (used + row.length >= bits.length) {
      used = bits.length;
      BitMatrix.or(bits, row);
      return;
    }
    for (int vertex : row) {
      if (bits[vertex >>> 5] == 0) {
        usedWords[used++] = vertex >>> 5;
      }
      BitMatrix.set(bits, vertex);
    }
  }

  void remove(int[] row) {
    if (row.length < bits.length) {
      for (int vertex : row) {
        bits[vertex >>> 5] &= ~(1 << vertex);
      }
      return;
    }
    for (int i = 0; i < used; i++) {
      bits[usedWord(i)] &= ~row[usedWord(i)];
    }
  }

  void retain(int[] row) {
    if (row.length < bits.length) {
      int[] common = Arrays.stream(row).filter(vertex -> BitMatrix.has(bits, vertex)).toArray();
      clear();
      add(common);
      return;
    }
    for (int i = 0; i < used; i++) {
      bits[usedWord(i)] &= row[usedWord(i)];
    }
  }

  void retainIf(IntPredicate test) {
    for (int i = 0; i < used; i++) {
      int at = usedWord(i);
      for (int word = bits[at]; word != 0; word &= word - 1) {
        if (!test.test(at * Integer.SIZE + Integer.numberOfTrailingZeros(word))) {
          bits[at] ^= Integer.lowestOneBit(word);
        }
      }
    }
  }

  int size() {
    int size = 0;
    for (int i = 0; i < used; i++) {
      size += Integer.bitCount(bits[usedWord(i)]);
    }
    return size;
  }

  /** Writes the members into an array, returns how many they are, and starts again empty. */
  int drainTo(int[] members) {
    int size = 0;
    for (int i = 0; i < used; i++) {
      int at = usedWord(i);
      for (int word = bits[at]; word != 0; word &= word - 1) {
        members[size++] = at * Integer.SIZE + Integer.numberOfTrailingZeros(word);
      }
      bits[at] = 0;
    }
    used = 0;
    return size;
  }

  /** Returns the row in its smaller form, and starts again empty. */
  int[] take() {
    int size = size();
    if (size >= bits.length) {
      int[] row = bits.clone();
      clear();
      return row;
    }
    int[] row = size == 0 ? BitMatrix.EMPTY : new int[size];
    drainTo(row);
    return row;
  }

  private void clear() {
    for (int i = 0; i < used; i++) {
      bits[usedWord(i)] = 0;
    }
    used = 0;
  }
}
