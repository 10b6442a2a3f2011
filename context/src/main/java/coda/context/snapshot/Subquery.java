package coda.context.snapshot;

import coda.context.engine.Accumulator;
import coda.context.engine.Arithmetic;
import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are computed on demand from some inputs, and memoised for the rest of the call.
 *
 * <p>For the atom {@code quota(U, N)} with {@code U} known, the input is {@code U}, the bodies are
 * the rules of {@code quota}, and a row holds an {@code N}. For an aggregate, the inputs choose a
 * group, and the one row holds its value.
 */
final class Subquery extends RowSource {
  /** The rows for the inputs at the start of a frame, and other entries with their hash code. */
  @SuppressWarnings("ArrayRecordComponent")
  record Memo(Constant[] frame, Rows rows, @Nullable Memo next) {}

  private final int slot;
  private final Literal.@Nullable Aggregate aggregate;
  private CallStep[] bodies = {};

  /** The predicate's stated facts, which the first body reads. Most have none. */
  private @Nullable SnapshotTable stated;

  private int frameSize;

  /** Takes its slot among a call's derived rows or, if it has inputs, among the call's memos. */
  Subquery(int width, int slot, Literal.@Nullable Aggregate aggregate) {
    super(width);
    this.slot = slot;
    this.aggregate = aggregate;
  }

  /** Adds the first body, which passes on the stated facts. */
  void addStated(SnapshotTable table, CallStep body, int registers) {
    stated = table;
    add(body, registers);
  }

  /** Adds a body, which finds the inputs in its first registers. */
  void add(CallStep body, int registers) {
    bodies = Arrays.copyOf(bodies, bodies.length + 1);
    bodies[bodies.length - 1] = body;
    frameSize = Math.max(frameSize, registers);
  }

  /**
   * Returns the last step of a rule's body, which adds a row. With no columns, one match is all.
   */
  CallStep emit(CallOperand[] results) {
    if (width == 0) {
      return CallStep.STOP;
    }
    return (frame, call) -> {
      call.found = call.derive(call.found, CallOperand.row(results, frame), keys);
      return true;
    };
  }

  @Override
  Rows rows(CallOperand[] inputs, Constant[] frame, CallContext call) {
    if (inputs.length > 0) {
      return memoised(inputs, frame, call);
    }
    Rows rows = call.derived[slot];
    if (rows == null) {
      rows = evaluate(newFrame(), call);
      call.derived[slot] = rows;
    }
    return rows;
  }

  /** Answers a proposition: a subquery with no inputs and no columns, so with no rows to match. */
  @SuppressWarnings("ReferenceEquality")
  boolean holds(CallContext call) {
    if (call.derived[slot] == null) {
      call.derived[slot] = runBodies(newFrame(), call) ? RowList.EMPTY : RowList.TRUE;
    }
    if (call.derived[slot] == RowList.EMPTY) {
      return false;
    }
    call.countRead();
    return true;
  }

  private Constant[] newFrame() {
    return frameSize == 0 ? RowList.NO_VALUES : new Constant[frameSize];
  }

  private Rows memoised(CallOperand[] inputs, Constant[] frame, CallContext call) {
    int code = CallOperand.hash(inputs, frame);
    HashTrie<Memo> memos = call.memos(slot);
    Memo alike = memos.get(code);
    for (Memo memo = alike; memo != null; memo = memo.next) {
      call.countRead();
      if (startsWith(memo.frame, inputs, frame)) {
        return memo.rows;
      }
    }
    Constant[] own = new Constant[frameSize];
    for (int i = 0; i < inputs.length; i++) {
      own[i] = inputs[i].in(frame);
    }
    Rows rows = evaluate(own, call);
    call.remember(slot, memos.with(code, new Memo(own, rows, alike)));
    return rows;
  }

  private static boolean startsWith(Constant[] values, CallOperand[] inputs, Constant[] frame) {
    for (int i = 0; i < inputs.length; i++) {
      if (!values[i].equals(inputs[i].in(frame))) {
        return false;
      }
    }
    return true;
  }

  private Rows evaluate(Constant[] frame, CallContext call) {
    if (aggregate != null) {
      return fold(aggregate, frame, call);
    }
    if (width == 0) {
      return runBodies(frame, call) ? RowList.EMPTY : RowList.TRUE;
    }
    Rows outer = call.found;
    call.found = RowList.EMPTY;
    runBodies(frame, call);
    Rows rows = call.found;
    call.found = outer;
    return rows;
  }

  /** Returns false if a body has ended its join. */
  @SuppressWarnings("ReferenceEquality")
  private boolean runBodies(Constant[] frame, CallContext call) {
    int first = stated != null && call.table(stated.slot) == RowList.EMPTY ? 1 : 0;
    for (int i = first; i < bodies.length; i++) {
      if (!bodies[i].run(frame, call)) {
        return false;
      }
    }
    return true;
  }

  private Rows fold(Literal.Aggregate folded, Constant[] frame, CallContext call) {
    Accumulator outer = call.accumulator;
    Accumulator own = new Accumulator(folded);
    call.accumulator = own;
    bodies[0].run(frame, call);
    call.accumulator = outer;
    try {
      Constant value = own.value();
      return value == null ? RowList.EMPTY : RowList.EMPTY.prepend(new Constant[] {value});
    } catch (ArithmeticException e) {
      throw Arithmetic.overflow(folded);
    }
  }
}
