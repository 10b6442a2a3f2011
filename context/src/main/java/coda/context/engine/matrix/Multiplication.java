package coda.context.engine.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Finds the pairs of a {@link Product} that its target lacks, by Gustavson's algorithm. Each row is
 * pushed through all the factors in turn, so no matrix in between is ever stored.
 *
 * <p>Rows do not depend on each other. Once the work proves large, the other cores take blocks of
 * them too. Neither the result nor whether it fits its limits depends on who computes which row.
 */
final class Multiplication {
  /** The steps that cost about as much as a join does for one new fact. */
  static final int STEPS_PER_PAIR = 16;

  private static final int ROWS_PER_BLOCK = 32;
  private static final int STEPS_PER_POLL = 1 << 18;

  final BitMatrix result;
  final AtomicLong pairs = new AtomicLong();

  /** The steps that led nowhere, beyond those that the new pairs of their row pay for. */
  final AtomicLong waste = new AtomicLong();

  private final Product product;
  private final BitMatrix[] factors;
  private final long maxPairs;
  private final long maxWaste;
  private final int vertices;
  private final AtomicInteger nextRow = new AtomicInteger();

  /** The factors are those of the product, or their deltas. */
  Multiplication(Product product, BitMatrix[] factors, long maxPairs, long maxWaste) {
    this.product = product;
    this.factors = factors;
    this.maxPairs = maxPairs;
    this.maxWaste = maxWaste;
    this.vertices = product.target.all.rows.length;
    this.result = new BitMatrix(vertices);
  }

  /** Returns false if it went past a limit. Only this thread calls {@code poll}. */
  boolean run(Runnable poll) {
    List<ForkJoinTask<?>> helpers = new ArrayList<>();
    try {
      Worker worker = new Worker();
      while (worker.computeBlock()) {
        if (worker.steps > STEPS_PER_POLL) {
          worker.steps = 0;
          poll.run();
          if (helpers.size() + 1 < Runtime.getRuntime().availableProcessors()) {
            helpers.add(ForkJoinTask.adapt(new Worker()).fork());
          }
        }
      }
    } finally {
      nextRow.set(vertices);
      helpers.removeIf(helper -> helper.tryUnfork());
      helpers.forEach(ForkJoinTask::quietlyJoin);
    }
    // This throws what a helper threw.
    helpers.forEach(ForkJoinTask::join);
    return isWithinLimits();
  }

  private boolean isWithinLimits() {
    return pairs.get() <= maxPairs && waste.get() <= maxWaste;
  }

  private final class Worker implements Runnable {
    private final RowAccumulator reached = new RowAccumulator(result.words);
    private final int[] frontier = new int[vertices];
    private long steps;
    private long deadEnds;

    @Override
    public void run() {
      while (computeBlock()) {
        steps = 0;
      }
    }

    /** Computes the next block of rows, and tells whether there was one. */
    boolean computeBlock() {
      int start = nextRow.getAndAdd(ROWS_PER_BLOCK);
      if (start >= vertices || !isWithinLimits()) {
        return false;
      }
      long found = 0;
      long wasted = 0;
      for (int from = start; from < Math.min(start + ROWS_PER_BLOCK, vertices); from++) {
        deadEnds = 1;
        long size = 0;
        if (factors[0].rows[from].length > 0 && mayStartAt(from)) {
          result.rows[from] = newEnds(from);
          size = BitMatrix.size(result.rows[from], result.words);
        }
        found += size;
        wasted += Math.max(0, deadEnds - STEPS_PER_PAIR * size);
        steps += deadEnds;
      }
      pairs.addAndGet(found);
      waste.addAndGet(wasted);
      return true;
    }

    private boolean mayStartAt(int from) {
      for (int[] mask : product.masks.get(0)) {
        if (!BitMatrix.has(mask, from)) {
          return false;
        }
      }
      return true;
    }

    private int[] newEnds(int from) {
      frontier[0] = from;
      for (int place = 0; place < factors.length; place++) {
        step(factors[place].rows, place == 0 ? 1 : reached.drainTo(frontier));
        for (int[] mask : product.masks.get(place + 1)) {
          deadEnds += reached.size();
          reached.retain(mask);
          deadEnds -= reached.size();
        }
      }
      int[] known = product.target.all.rows[from];
      reached.remove(known);
      // A list is walked here and copied when it grows, at several members to a step.
      deadEnds += known.length < result.words ? known.length / 4 : 0;
      restrictEnds(from);
      return reached.take();
    }

    private void step(int[][] rows, int frontierSize) {
      for (int i = 0; i < frontierSize; i++) {
        int[] row = rows[frontier[i]];
        if (row.length == 0) {
          deadEnds++;
        } else {
          reached.add(row);
          steps += row.length;
        }
      }
    }

    private void restrictEnds(int from) {
      deadEnds += reached.size();
      for (BitMatrix required : product.required) {
        reached.retain(required.rows[from]);
      }
      for (BitMatrix excluded : product.excluded) {
        reached.remove(excluded.rows[from]);
      }
      for (Product.PairTest test : product.tests) {
        reached.retainIf(to -> test.holds(from, to));
      }
      deadEnds -= reached.size();
    }
  }
}
