package coda.context.snapshot;

import coda.context.syntax.Constant;

/** Matches an atom: it looks rows up by the known columns, and binds the other ones. */
final class AtomScan {
  private final RowSource source;
  private final CallOperand[] inputs;
  private final int index;
  private final CallOperand[] key;
  private final int[] binds;
  private final int[] tested;
  private final CallOperand[] expected;

  /**
   * Says how the atom matches a row.
   *
   * @param inputs what the source needs
   * @param key the values to look up in the index
   * @param binds pairs of a column and the register that it goes to
   * @param tested the columns that must then equal the {@code expected} operands
   */
  AtomScan(
      RowSource source,
      CallOperand[] inputs,
      int index,
      CallOperand[] key,
      int[] binds,
      int[] tested,
      CallOperand[] expected) {
    this.source = source;
    this.inputs = inputs;
    this.index = index;
    this.key = key;
    this.binds = binds;
    this.tested = tested;
    this.expected = expected;
  }

  /** Returns the step that runs the next one for each row that matches. */
  CallStep join(CallStep next) {
    return (frame, call) -> {
      Rows rows = candidates(frame, call);
      return rows instanceof RowList list
          ? scan(list, next, frame, call)
          : ((IndexedRows) rows).byRow.all(alike -> scan(alike, next, frame, call));
    };
  }

  /**
   * Returns the step that runs the next one once, if some row matches. If it is negated, this is an
   * anti-join, which goes on if none does.
   */
  @SuppressWarnings("ReferenceEquality")
  CallStep semiJoin(boolean negated, CallStep next) {
    if (source instanceof Subquery rules && rules.width == 0 && inputs.length == 0) {
      return next == CallStep.STOP
          ? (frame, call) -> rules.holds(call) == negated
          : (frame, call) -> rules.holds(call) == negated || next.run(frame, call);
    }
    return next == CallStep.STOP
        ? (frame, call) -> hasMatch(frame, call) == negated
        : (frame, call) -> hasMatch(frame, call) == negated || next.run(frame, call);
  }

  private Rows candidates(Constant[] frame, CallContext call) {
    Rows rows = source.rows(inputs, frame, call);
    return rows instanceof IndexedRows indexed && index != IndexedRows.NO_INDEX
        ? indexed.bucket(index, CallOperand.hash(key, frame))
        : rows;
  }

  private boolean scan(RowList rows, CallStep next, Constant[] frame, CallContext call) {
    for (RowList list = rows; list.size > 0; list = list.rest) {
      call.countRead();
      if (matches(list.first, frame) && !next.run(frame, call)) {
        return false;
      }
    }
    return true;
  }

  private boolean hasMatch(Constant[] frame, CallContext call) {
    Rows rows = candidates(frame, call);
    return rows instanceof RowList list
        ? hasMatch(list, frame, call)
        : !((IndexedRows) rows).byRow.all(alike -> !hasMatch(alike, frame, call));
  }

  private boolean hasMatch(RowList rows, Constant[] frame, CallContext call) {
    for (RowList list = rows; list.size > 0; list = list.rest) {
      call.countRead();
      if (matches(list.first, frame)) {
        return true;
      }
    }
    return false;
  }

  private boolean matches(Constant[] row, Constant[] frame) {
    for (int i = 0; i < binds.length; i += 2) {
      frame[binds[i + 1]] = row[binds[i]];
    }
    for (int i = 0; i < tested.length; i++) {
      if (!CallOperand.same(row[tested[i]], expected[i].in(frame))) {
        return false;
      }
    }
    return true;
  }
}
