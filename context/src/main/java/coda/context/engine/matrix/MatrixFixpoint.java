package coda.context.engine.matrix;

import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Semi-naive evaluation on matrices. It adds the pairs of each product to its target until none is
 * new. A round multiplies once for each factor that has a delta, with the delta in its place.
 *
 * <p>Each multiplication visits every row, and follows paths from their start, where a join would
 * start from the delta. That is wasteful for a long recursion that finds little in each round, so
 * the evaluation gives up when its waste would have paid for the joins.
 */
public final class MatrixFixpoint {
  private final Runnable poll;
  private final BiConsumer<Operand, PairBatch> found;
  private long pairsLeft;
  private long wasteLeft;

  /**
   * Prepares an evaluation.
   *
   * @param given how many pairs it starts from
   * @param poll is called now and then, and may throw
   * @param found takes each batch of new pairs, which follows from those before it
   */
  public MatrixFixpoint(
      long given, long maxPairs, Runnable poll, BiConsumer<Operand, PairBatch> found) {
    this.poll = poll;
    this.found = found;
    this.pairsLeft = Math.min(maxPairs, Integer.MAX_VALUE / 4);
    this.wasteLeft = Multiplication.STEPS_PER_PAIR * given;
  }

  /** Allows for making some matrices, and tells whether they are worth their room. */
  public boolean affords(int matrices, int vertices) {
    wasteLeft -= (long) matrices * vertices;
    return wasteLeft >= 0;
  }

  /** Returns false if it gave up, or found too many pairs. */
  public boolean solve(List<Product> products, Set<Operand> targets) {
    for (Product product : products) {
      if (product.factors.stream().noneMatch(targets::contains)
          && !multiply(product, wholeFactors(product))) {
        return false;
      }
    }
    while (startRound(targets)) {
      wasteLeft -= products.size();
      for (Product product : products) {
        if (!multiplyDeltas(product)) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean startRound(Set<Operand> targets) {
    boolean anyDelta = false;
    for (Operand target : targets) {
      anyDelta |= target.startRound();
    }
    return anyDelta;
  }

  private boolean multiplyDeltas(Product product) {
    for (int place = 0; place < product.factors.size(); place++) {
      BitMatrix delta = product.factors.get(place).delta;
      if (delta != null) {
        BitMatrix[] factors = wholeFactors(product);
        factors[place] = delta;
        if (!multiply(product, factors)) {
          return false;
        }
      }
    }
    return true;
  }

  private static BitMatrix[] wholeFactors(Product product) {
    BitMatrix[] factors = new BitMatrix[product.factors.size()];
    for (int place = 0; place < factors.length; place++) {
      factors[place] = product.factors.get(place).all;
    }
    return factors;
  }

  private boolean multiply(Product product, BitMatrix[] factors) {
    poll.run();
    Multiplication multiplication = new Multiplication(product, factors, pairsLeft, wasteLeft);
    if (!multiplication.run(poll)) {
      return false;
    }
    int pairs = multiplication.pairs.intValue();
    pairsLeft -= pairs;
    wasteLeft += (long) Multiplication.STEPS_PER_PAIR * pairs - multiplication.waste.get();
    if (pairs > 0) {
      found.accept(product.target, new PairBatch(multiplication.result, pairs));
      product.target.grow(multiplication.result);
    }
    return true;
  }
}
