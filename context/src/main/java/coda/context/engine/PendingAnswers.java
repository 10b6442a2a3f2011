package coda.context.engine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A set of answers that hands out its least in logarithmic time. Beside the set is a binary heap
 * with lazy deletion: a removed answer stays in the heap, and is passed over when it comes up.
 */
final class PendingAnswers implements ConstantTable.Root {
  private final RowSet rows;
  private final Comparator<int[]> order;

  /** Null until an answer is taken, and again once most of its entries are stale. */
  private @Nullable PriorityQueue<int[]> heap;

  /** Takes over some rows. */
  PendingAnswers(RowSet rows, Comparator<int[]> order) {
    this.rows = rows;
    this.order = order;
  }

  boolean isEmpty() {
    return rows.size() == 0;
  }

  void add(int[] answer) {
    if (rows.add(answer) && heap != null) {
      heap.add(answer.clone());
    }
  }

  void remove(int[] answer) {
    if (rows.remove(answer) && heap != null && heap.size() > 2 * rows.size()) {
      heap = null;
    }
  }

  /** Removes the least answer, and returns it. There must be one. */
  int[] removeLeast() {
    if (heap == null) {
      heap = new PriorityQueue<>(order);
      for (int row = 0; row < rows.size(); row++) {
        heap.add(rows.tuple(row));
      }
    }
    int[] least = heap.remove();
    while (!rows.remove(least)) {
      least = heap.remove();
    }
    return least;
  }

  /** Removes every answer, and passes each on, in no order. */
  void drain(Consumer<int[]> removed) {
    for (int row = 0; row < rows.size(); row++) {
      removed.accept(rows.tuple(row));
    }
    rows.clear();
    heap = null;
  }

  @Override
  public void forEachId(IntConsumer visit) {
    rows.forEachId(visit);
    if (heap != null) {
      heap.forEach(answer -> Arrays.stream(answer).forEach(visit));
    }
  }
}
