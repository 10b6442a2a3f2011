package coda.context.snapshot;

import coda.context.syntax.Constant;

/** The step for an atom: it looks rows up by the known columns, and binds the other ones. */
final class AtomScan implements CallStep {
  /**
   * How an atom matches a row.
   *
   * @param inputs what the source needs
   * @param key the values to look up in the index
   * @param binds pairs of a column and the register that it goes to
   * @param tested the columns that must then equal the {@code expected} operands
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Access(
      RowSource source,
      Operand[] inputs,
      int index,
      Operand[] key,
      int[] binds,
      int[] tested,
      Operand[] expected) {}

  private final Access access;
  private final CallStep next;

  AtomScan(Access access, CallStep next) {
    this.access = access;
    this.next = next;
  }

  @Override
  public boolean run(Constant[] frame, CallContext call) {
    Rows rows = access.source.rows(access.inputs, frame, call);
    if (rows instanceof IndexedRows indexed && access.index != IndexedRows.NO_INDEX) {
      rows = indexed.bucket(access.index, Operand.hash(access.key, frame));
    }
    return rows instanceof RowList list
        ? scan(list, frame, call)
        : ((IndexedRows) rows).byRow.all(alike -> scan(alike, frame, call));
  }

  private boolean scan(RowList rows, Constant[] frame, CallContext call) {
    for (RowList list = rows; list.size > 0; list = list.rest) {
      call.countRead();
      if (matches(list.first, frame) && !next.run(frame, call)) {
        return false;
      }
    }
    return true;
  }

  private boolean matches(Constant[] row, Constant[] frame) {
    int[] binds = access.binds;
    for (int i = 0; i < binds.length; i += 2) {
      frame[binds[i + 1]] = row[binds[i]];
    }
    int[] tested = access.tested;
    for (int i = 0; i < tested.length; i++) {
      if (!row[tested[i]].equals(access.expected[i].in(frame))) {
        return false;
      }
    }
    return true;
  }
}
