package coda.analysis.bdd;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.logic.VerificationBudget;
import coda.context.Source;
import coda.context.Span;
import java.time.Duration;
import java.util.BitSet;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Holds the operations that are added to LogicNG's kernel against truth tables. */
class BddManagerProperties {
  private static final int LEVELS = 6;

  private final BddManager bdds =
      new BddManager(
          LEVELS,
          new VerificationBudget(
              Span.startOf(new Source("test", "")), Duration.ofMinutes(1), progress -> {}));

  /**
   * Bit {@code n} of a table is the function's value where the levels are the bits of {@code n}.
   */
  private int bddOf(long table) {
    BitSet all = new BitSet();
    all.set(0, LEVELS);
    return bdds.combine(false, rows(table).map(row -> bdds.cube(all, levelsOf(row))).toArray());
  }

  private static IntStream rows(long table) {
    return IntStream.range(0, 1 << LEVELS).filter(row -> (table >> row & 1) != 0);
  }

  private static IntPredicate levelsOf(int row) {
    return level -> (row >> level & 1) != 0;
  }

  @Property(seed = "1", tries = 200)
  void aKeptBddOutlivesCollection(@ForAll Random random) {
    long table = random.nextLong();
    int bdd = bdds.keep(bddOf(table));
    bddOf(random.nextLong());
    bdds.collectGarbage();

    assertThat(rows(-1).filter(row -> bdds.holds(bdd, levelsOf(row))).toArray())
        .isEqualTo(rows(table).toArray());
  }

  @Property(seed = "2", tries = 200)
  void fewestFlipsReachTheNearestSatisfyingRow(@ForAll Random random) {
    long table = random.ints(6, 0, 64).mapToLong(row -> 1L << row).reduce(0, (a, b) -> a | b);
    int from = random.nextInt(64);
    int bdd = bddOf(table);

    BitSet flips = bdds.fewestFlips(bdd, levelsOf(from));

    assertThat(bdds.holds(bdd, level -> levelsOf(from).test(level) ^ flips.get(level))).isTrue();
    assertThat(flips.cardinality())
        .isEqualTo(rows(table).map(row -> Integer.bitCount(row ^ from)).min().orElseThrow());
  }
}
