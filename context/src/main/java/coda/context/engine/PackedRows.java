package coda.context.engine;

import coda.context.engine.matrix.PairBatch;
import coda.support.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** Derived pairs in the form in which a {@link MatrixEvaluation} found them, with their ranks. */
final class PackedRows implements ConstantTable.Root {
  /** The id of each vertex. */
  private final RowSet domain;

  private final List<PairBatch> batches = new ArrayList<>();
  private final IntList ranks = new IntList();
  private int size;

  PackedRows(RowSet domain) {
    this.domain = domain;
  }

  /** Adds some pairs. They share a rank, since none of them follows from another. */
  void add(PairBatch batch, int rank) {
    batches.add(batch);
    ranks.add(rank);
    size += batch.size;
  }

  int size() {
    return size;
  }

  /** Writes the rank of each tuple into an array, from some place on. */
  void copyRanks(int[] into, int start) {
    for (int i = 0, at = start; i < batches.size(); at += batches.get(i++).size) {
      Arrays.fill(into, at, at + batches.get(i).size, ranks.get(i));
    }
  }

  /** Passes on each tuple, in an array that is reused. */
  void forEach(Consumer<int[]> visit) {
    int[] tuple = new int[2];
    for (PairBatch batch : batches) {
      batch.forEachRow(
          (from, to, count) -> {
            tuple[0] = domain.cell(from, 0);
            for (int k = 0; k < count; k++) {
              tuple[1] = domain.cell(to[k], 0);
              visit.accept(tuple);
            }
          });
    }
  }

  @Override
  public void forEachId(IntConsumer visit) {
    domain.forEachId(visit);
  }
}
