package coda.analysis.bdd;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.VerificationBudget;
import coda.support.GraphAlgorithms;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.logicng.knowledgecompilation.bdds.jbuddy.BDDConstruction;
import org.logicng.knowledgecompilation.bdds.jbuddy.BDDKernel;

/**
 * Binary decision diagrams, as ints, over levels that never move. This adds to LogicNG's kernel
 * what it lacks: renaming, counted limits, and collection at chosen moments. A BDD lives until the
 * next {@link #collectGarbage}, or for as long as it is {@linkplain #keep kept}.
 */
public final class BddManager extends BDDKernel {
  public static final int FALSE = 0;
  public static final int TRUE = 1;

  private static final int MAX_NODES = 8_000_000;
  private static final long MAX_STEPS = 150_000_000;
  private static final int FIRST_NODES = 2000;
  private static final int MAX_CACHE = 250_000;

  /**
   * Below this many nodes, growing is cheaper than collecting. Tests set it to 0, to find a BDD
   * that is not kept.
   */
  private static final int COLLECT_FROM = Integer.getInteger("coda.tidyFrom", 200_000);

  private final BDDConstruction build = new BDDConstruction(this);

  /** Null while the kernel's constructor runs. */
  private final @Nullable VerificationBudget budget;

  private long steps;
  private int cacheEntries = FIRST_NODES / 4;
  private int collectAt = COLLECT_FROM;

  public BddManager(int levels, VerificationBudget budget) {
    super(null, Math.max(1, levels), FIRST_NODES + 2 * levels, FIRST_NODES / 4);
    this.budget = budget;
  }

  @Override
  protected int makeNode(int level, int low, int high) {
    if (budget != null) {
      budget.tick();
      budget.count(++steps, MAX_STEPS, "step");
    }
    return super.makeNode(level, low, high);
  }

  /**
   * The kernel would collect in the middle of an operation, when its callers hold BDDs that it does
   * not know of.
   */
  @Override
  protected void gbc() {}

  /**
   * Doubles the table, where the kernel would add a fixed number of nodes. Operations take
   * exponential time once the cache is too small for their operands, so it grows too.
   */
  @Override
  protected void nodeResize(boolean rehash) {
    requireNonNull(budget).count(nodesize + 1L, MAX_NODES, "node");
    int old = nodesize;
    int width = nodes.length / old;
    nodesize = prime.primeGTE(Math.min(MAX_NODES, 2 * old));
    nodes = Arrays.copyOf(nodes, nodesize * width);
    IntStream.range(0, old).forEach(node -> setHash(node, 0));
    IntStream.range(old, nodesize).forEach(node -> setLow(node, -1));
    gbcRehash();
    if (cacheEntries < Math.min(MAX_CACHE, nodesize / 8)) {
      cacheEntries = Math.min(MAX_CACHE, nodesize / 2);
      int stamp = quantvarsetID;
      int[] quantified = quantvarset;
      initOperators(cacheEntries);
      quantvarsetID = stamp;
      quantvarset = quantified;
    }
  }

  /** May free each BDD that is not kept. */
  public void collectGarbage() {
    if (nodesize - freenum > collectAt) {
      initRef();
      super.gbc();
      int live = nodesize - freenum;
      collectAt =
          live
              + Math.min(
                  10 * COLLECT_FROM,
                  Math.max(COLLECT_FROM, Math.min(live, (MAX_NODES - live) / 2)));
    }
  }

  public int keep(int bdd) {
    return addRef(bdd, null);
  }

  /** Returns a count of the work so far. */
  long steps() {
    return steps;
  }

  /** Returns how many nodes each level has. */
  int[] nodesPerLevel() {
    int[] counts = new int[varnum + 1];
    for (int node = 2; node < nodesize; node++) {
      counts[low(node) < 0 ? varnum : level(node)]++;
    }
    return counts;
  }

  public int literal(int level, boolean value) {
    return value ? build.ithVar(level) : build.nithVar(level);
  }

  public int and(int a, int b) {
    return build.and(a, b);
  }

  public int or(int a, int b) {
    return build.or(a, b);
  }

  public int not(int bdd) {
    return build.not(bdd);
  }

  public boolean intersect(int a, int b) {
    return and(a, b) != FALSE;
  }

  /** Combines BDDs from the lowest up, which is linear where they lie one above another. */
  public int combine(boolean conjunction, int[] operands) {
    return Arrays.stream(operands)
        .boxed()
        .sorted(Comparator.comparingInt(operand -> -level(operand)))
        .reduce(conjunction ? TRUE : FALSE, conjunction ? this::and : this::or);
  }

  /** Returns the BDD in which some levels have given values. */
  public int cube(BitSet levels, IntPredicate value) {
    int cube = TRUE;
    for (int level = levels.length() - 1; level >= 0; level = levels.previousSetBit(level - 1)) {
      cube = value.test(level) ? makeNode(level, FALSE, cube) : makeNode(level, cube, FALSE);
    }
    return cube;
  }

  public int exists(int bdd, BitSet levels) {
    return build.exists(bdd, cube(levels, level -> true));
  }

  /** Gives the levels of a cube their values in it. */
  public int restrict(int bdd, int cube) {
    return build.restrict(bdd, cube);
  }

  /** Returns the BDD in which each of some levels equals the one after it. */
  int equalPairs(BitSet firsts) {
    int equal = TRUE;
    for (int level = firsts.length() - 1; level >= 0; level = firsts.previousSetBit(level - 1)) {
      equal = makeNode(level, makeNode(level + 1, equal, FALSE), makeNode(level + 1, FALSE, equal));
    }
    return equal;
  }

  /** Moves some levels by one, up or down, to levels that are free or that move too. */
  int shift(int bdd, BitSet levels, int by) {
    return shift(bdd, levels, by, levels.length(), new HashMap<>());
  }

  private int shift(int node, BitSet levels, int by, int end, Map<Integer, Integer> done) {
    if (node < 2 || level(node) >= end) {
      return node;
    }
    Integer known = done.get(node);
    if (known == null) {
      int level = level(node);
      known =
          makeNode(
              levels.get(level) ? level + by : level,
              shift(low(node), levels, by, end, done),
              shift(high(node), levels, by, end, done));
      done.put(node, known);
    }
    return known;
  }

  /** Returns the first level that a BDD tests, or the number of levels if it tests none. */
  public int top(int bdd) {
    return level(bdd);
  }

  /** Returns what is left of a BDD once a level, which is not below its top, has a value. */
  public int given(int bdd, int level, boolean value) {
    return level(bdd) != level ? bdd : value ? high(bdd) : low(bdd);
  }

  public boolean holds(int bdd, IntPredicate value) {
    int node = bdd;
    while (node > TRUE) {
      node = value.test(level(node)) ? high(node) : low(node);
    }
    return node == TRUE;
  }

  /** Returns the fewest levels to flip in an assignment for a BDD, which is not false, to hold. */
  public BitSet fewestFlips(int bdd, IntPredicate value) {
    Map<Integer, Integer> costs = new HashMap<>(Map.of(TRUE, 0, FALSE, Integer.MAX_VALUE / 2));
    BitSet flips = new BitSet();
    for (int node = bdd; node != TRUE; ) {
      int level = level(node);
      int stay = given(node, level, value.test(level));
      boolean flipped = cost(node, value, costs) < cost(stay, value, costs);
      flips.set(level, flipped);
      node = flipped ? given(node, level, !value.test(level)) : stay;
    }
    return flips;
  }

  private int cost(int node, IntPredicate value, Map<Integer, Integer> costs) {
    Integer cost = costs.get(node);
    if (cost == null) {
      int level = level(node);
      int stay = cost(given(node, level, value.test(level)), value, costs);
      cost =
          stay == 0
              ? 0
              : Math.min(stay, 1 + cost(given(node, level, !value.test(level)), value, costs));
      costs.put(node, cost);
    }
    return cost;
  }

  /** Returns the levels that a BDD tests. */
  public BitSet support(int bdd) {
    BitSet levels = new BitSet();
    GraphAlgorithms.reachable(
            List.of(bdd), (Integer node) -> node < 2 ? List.of() : List.of(low(node), high(node)))
        .stream()
        .filter(node -> node > TRUE)
        .forEach(node -> levels.set(level(node)));
    return levels;
  }
}
