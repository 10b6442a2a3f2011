package coda.context.engine;

/** The arguments of an atom, compiled: which columns fill a register and which must equal one. */
final class RowPattern {
  private final int[] bindColumns;
  private final int[] bindRegisters;
  private final int[] testColumns;
  private final int[] testRegisters;

  RowPattern(int[] bindColumns, int[] bindRegisters, int[] testColumns, int[] testRegisters) {
    this.bindColumns = bindColumns;
    this.bindRegisters = bindRegisters;
    this.testColumns = testColumns;
    this.testRegisters = testRegisters;
  }

  /** Binds before it tests, so that the second {@code X} of {@code p(X, X)} is a test. */
  boolean match(RowSet rows, int row, int[] registers) {
    for (int i = 0; i < bindColumns.length; i++) {
      registers[bindRegisters[i]] = rows.cell(row, bindColumns[i]);
    }
    for (int i = 0; i < testColumns.length; i++) {
      if (registers[testRegisters[i]] != rows.cell(row, testColumns[i])) {
        return false;
      }
    }
    return true;
  }

  boolean match(int[] tuple, int[] registers) {
    for (int i = 0; i < bindColumns.length; i++) {
      registers[bindRegisters[i]] = tuple[bindColumns[i]];
    }
    for (int i = 0; i < testColumns.length; i++) {
      if (registers[testRegisters[i]] != tuple[testColumns[i]]) {
        return false;
      }
    }
    return true;
  }
}
