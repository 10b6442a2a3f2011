package coda.context.engine.matrix;

import coda.support.IntList;
import java.util.Arrays;

/** A square Boolean matrix, each of whose rows is a list or a bit set. */
public final class BitMatrix {
  static final int[] EMPTY = {};

  final int[][] rows;

  /** The length of a row that is a bit set. */
  final int words;

  BitMatrix(int vertices) {
    this.rows = new int[vertices][];
    this.words = wordsFor(vertices);
    Arrays.fill(rows, EMPTY);
  }

  /** Returns the matrix of some pairs, which are given one after the other and may repeat. */
  public static BitMatrix of(int vertices, IntList pairs) {
    BitMatrix matrix = new BitMatrix(vertices);
    int[] degrees = new int[vertices];
    for (int i = 0; i < pairs.size(); i += 2) {
      degrees[pairs.get(i)]++;
    }
    for (int i = 0; i < pairs.size(); i += 2) {
      int from = pairs.get(i);
      int to = pairs.get(i + 1);
      if (matrix.rows[from].length == 0) {
        matrix.rows[from] = new int[Math.min(degrees[from], matrix.words)];
      }
      int[] row = matrix.rows[from];
      if (row.length == matrix.words) {
        set(row, to);
      } else {
        row[--degrees[from]] = to;
      }
    }
    return matrix;
  }

  static int wordsFor(int vertices) {
    return vertices / Integer.SIZE + 1;
  }

  static void set(int[] bits, int vertex) {
    bits[vertex >>> 5] |= 1 << vertex;
  }

  static boolean has(int[] bits, int vertex) {
    return (bits[vertex >>> 5] & (1 << vertex)) != 0;
  }

  /** Returns how many members a row has. */
  static int size(int[] row, int words) {
    if (row.length < words) {
      return row.length;
    }
    int size = 0;
    for (int word : row) {
      size += Integer.bitCount(word);
    }
    return size;
  }

  /** Writes the members of a row into an array, and returns how many they are. */
  static int list(int[] row, int words, int[] into) {
    if (row.length < words) {
      System.arraycopy(row, 0, into, 0, row.length);
      return row.length;
    }
    int size = 0;
    for (int at = 0; at < words; at++) {
      for (int word = row[at]; word != 0; word &= word - 1) {
        into[size++] = at * Integer.SIZE + Integer.numberOfTrailingZeros(word);
      }
    }
    return size;
  }

  /** Adds the pairs of another matrix, none of which this one has. */
  void addAll(BitMatrix other) {
    for (int from = 0; from < rows.length; from++) {
      if (other.rows[from].length > 0) {
        rows[from] = union(rows[from], other.rows[from]);
      }
    }
  }

  /** Returns the union of two disjoint rows. It may reuse the first. */
  private int[] union(int[] own, int[] more) {
    if (own.length + more.length < words) {
      int[] list = Arrays.copyOf(own, own.length + more.length);
      System.arraycopy(more, 0, list, own.length, more.length);
      return list;
    }
    int[] bits = own.length == words ? own : or(new int[words], own);
    return or(bits, more);
  }

  /** Adds a row to a bit set, and returns that. */
  static int[] or(int[] bits, int[] row) {
    if (row.length == bits.length) {
      for (int at = 0; at < bits.length; at++) {
        bits[at] |= row[at];
      }
    } else {
      for (int vertex : row) {
        set(bits, vertex);
      }
    }
    return bits;
  }

  BitMatrix transposed() {
    IntList pairs = new IntList();
    int[] members = new int[rows.length];
    for (int from = 0; from < rows.length; from++) {
      for (int i = list(rows[from], words, members) - 1; i >= 0; i--) {
        pairs.add(members[i]);
        pairs.add(from);
      }
    }
    return of(rows.length, pairs);
  }
}
