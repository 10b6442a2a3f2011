package coda.context.engine;

import org.jspecify.annotations.Nullable;

/**
 * One loop of a nested-loop join. It visits the rows that match an atom, through an index on the
 * bound columns.
 */
final class ScanStep implements JoinStep {
  private final JoinPlan plan;
  private final RowSet rows;
  private final @Nullable Relation ranked;
  private final HashIndex index;
  private final int[] keyRegisters;
  private final int[] key;
  private final RowPattern pattern;
  private final JoinStep next;

  ScanStep(
      JoinPlan plan,
      RowSet rows,
      boolean ranked,
      HashIndex index,
      int[] keyRegisters,
      RowPattern pattern,
      JoinStep next) {
    this.plan = plan;
    this.rows = rows;
    this.ranked = ranked ? (Relation) rows : null;
    this.index = index;
    this.keyRegisters = keyRegisters;
    this.key = new int[keyRegisters.length];
    this.pattern = pattern;
    this.next = next;
  }

  @Override
  public boolean run(int[] registers) {
    plan.scope.budget().countScan();
    if (key.length == 0) {
      for (int row = 0, end = rows.size(); row < end; row++) {
        if (matches(row, registers) && !next.run(registers)) {
          return false;
        }
      }
      return true;
    }
    for (int i = 0; i < key.length; i++) {
      key[i] = registers[keyRegisters[i]];
    }
    for (int row = index.first(key); row != RowSet.NONE; row = index.next(row)) {
      if (matches(row, registers)) {
        // A whole key matches one row, and its index may be rebuilt while the next step runs.
        if (key.length == rows.arity) {
          return next.run(registers);
        }
        if (!next.run(registers)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean matches(int row, int[] registers) {
    return pattern.match(rows, row, registers)
        && (ranked == null || ranked.rank(row) < plan.rankLimit);
  }
}
