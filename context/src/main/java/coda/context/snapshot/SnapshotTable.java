package coda.context.snapshot;

import coda.context.syntax.Constant;
import coda.context.syntax.Predicate;

/** A predicate whose rows a call finds ready, at one slot of its tables. */
final class SnapshotTable extends RowSource {
  /** Which facts a table has. */
  enum Content {
    /** Those that the call gives. */
    GIVEN,
    /** The stated ones. The call may change them, or derive more. */
    STATED,
    /** All, as no call affects them. The predicate has no rules. */
    FIXED,
    /** All, as no call affects them. The engine has derived them. */
    DERIVED
  }

  final Predicate predicate;
  final Content content;
  final int slot;

  SnapshotTable(Predicate predicate, Content content, int slot) {
    super(predicate.arity());
    this.predicate = predicate;
    this.content = content;
    this.slot = slot;
  }

  @Override
  Rows rows(CallOperand[] inputs, Constant[] frame, CallContext call) {
    return call.table(slot);
  }
}
