package coda.context.snapshot;

import static java.util.Objects.requireNonNull;

import coda.context.syntax.Constant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Mutually recursive predicates. When a call first reads one, all are computed by semi-naive
 * evaluation: each round joins the rows that the last round found, until it finds none.
 */
final class RecursiveStratum {
  /**
   * A predicate has three slots of a call's derived rows: all, the last round's, and this round's.
   */
  static final int SLOTS = 3;

  private static final int DELTA = 1;
  private static final int NEW = 2;

  private final List<Member> members = new ArrayList<>();

  /** The bodies that read no predicate of the stratum. */
  private final List<CallStep> baseCases = new ArrayList<>();

  private int frameSize;

  /** One predicate of the stratum. */
  final class Member extends RowSource {
    private final int slot;

    /** The bodies that start from this predicate's {@link #delta}. */
    private final List<CallStep> readers = new ArrayList<>();

    Member(int width, int slot) {
      super(width);
      this.slot = slot;
      members.add(this);
    }

    @Override
    Rows rows(CallOperand[] inputs, Constant[] frame, CallContext call) {
      if (call.derived[slot] == null) {
        evaluate(call);
      }
      return requireNonNull(call.derived[slot]);
    }

    /** Returns the source of the rows that the last round found. */
    RowSource delta() {
      return new RowSource(width) {
        @Override
        Rows rows(CallOperand[] inputs, Constant[] frame, CallContext call) {
          return requireNonNull(call.derived[slot + DELTA]);
        }
      };
    }

    /** Returns the last step of a rule's body, which adds a row. */
    @SuppressWarnings("ReferenceEquality")
    CallStep emit(CallOperand[] results) {
      return (frame, call) -> {
        Constant[] row = CallOperand.row(results, frame);
        Rows before = requireNonNull(call.derived[slot]);
        call.derived[slot] = call.derive(before, row, keys);
        if (call.derived[slot] != before) {
          call.derived[slot + NEW] = newRows(call).prepend(row);
        }
        return true;
      };
    }

    private RowList newRows(CallContext call) {
      return (RowList) requireNonNull(call.derived[slot + NEW]);
    }
  }

  /** Adds a body that starts from the delta of a member, or with none, a base case. */
  void add(@Nullable Member start, CallStep body, int registers) {
    (start == null ? baseCases : start.readers).add(body);
    frameSize = Math.max(frameSize, registers);
  }

  private void evaluate(CallContext call) {
    for (Member member : members) {
      Arrays.fill(call.derived, member.slot, member.slot + SLOTS, RowList.EMPTY);
    }
    Constant[] frame = new Constant[frameSize];
    for (CallStep body : baseCases) {
      body.run(frame, call);
    }
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Member member : members) {
        if (member.newRows(call).size > 0) {
          grew = true;
          call.derived[member.slot + DELTA] = member.newRows(call);
          call.derived[member.slot + NEW] = RowList.EMPTY;
          for (CallStep body : member.readers) {
            body.run(frame, call);
          }
        }
      }
    }
  }
}
