package coda.context.engine.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A product of matrices, whose pairs belong in a target. A pair is the two ends of a path that
 * takes one step in each factor. Conditions may restrict the vertices of the path, and its ends.
 */
public final class Product {
  /** A condition on the two ends of a path. Several threads may test it at once. */
  public interface PairTest {
    boolean holds(int from, int to);
  }

  final Operand target;
  final List<Operand> factors;

  /** For each place on the path, the bit sets that its vertex must be in. */
  final List<List<int[]>> masks = new ArrayList<>();

  final List<BitMatrix> required = new ArrayList<>();
  final List<BitMatrix> excluded = new ArrayList<>();
  final List<PairTest> tests = new ArrayList<>();

  public Product(Operand target, List<Operand> factors) {
    this.target = target;
    this.factors = factors;
    for (int place = 0; place <= factors.size(); place++) {
      masks.add(new ArrayList<>());
    }
  }

  /** Restricts the vertex that is reached after some number of steps. */
  public void restrict(int place, IntPredicate test) {
    int[] mask = new int[target.all.words];
    for (int vertex = 0; vertex < target.all.rows.length; vertex++) {
      if (test.test(vertex)) {
        BitMatrix.set(mask, vertex);
      }
    }
    masks.get(place).add(mask);
  }

  /** Keeps only the pairs that a matrix has or, if negated, that it lacks. */
  public void restrictEnds(BitMatrix pairs, boolean negated) {
    (negated ? excluded : required).add(pairs);
  }

  public void restrictEnds(PairTest test) {
    tests.add(test);
  }
}
