package coda.context.engine.matrix;

import java.util.Arrays;

/** The pairs that one multiplication found, in one array that has no room for the empty rows. */
public final class PairBatch {
  /** Takes the pairs of one row. The array is reused. */
  public interface RowVisitor {
    void visit(int from, int[] to, int size);
  }

  public final int size;
  private final int vertices;

  /** For each row with members: its number, its length, and the row. */
  private final int[] cells;

  PairBatch(BitMatrix pairs, int size) {
    this.size = size;
    this.vertices = pairs.rows.length;
    int length = 0;
    for (int[] row : pairs.rows) {
      length = Math.addExact(length, row.length == 0 ? 0 : 2 + row.length);
    }
    this.cells = new int[length];
    for (int from = 0, at = 0; from < vertices; from++) {
      int[] row = pairs.rows[from];
      if (row.length > 0) {
        cells[at++] = from;
        cells[at++] = row.length;
        System.arraycopy(row, 0, cells, at, row.length);
        at += row.length;
      }
    }
  }

  public void forEachRow(RowVisitor visitor) {
    int[] members = new int[Math.min(size, vertices)];
    for (int at = 0; at < cells.length; at += 2 + cells[at + 1]) {
      int[] row = Arrays.copyOfRange(cells, at + 2, at + 2 + cells[at + 1]);
      visitor.visit(cells[at], members, BitMatrix.list(row, BitMatrix.wordsFor(vertices), members));
    }
  }
}
