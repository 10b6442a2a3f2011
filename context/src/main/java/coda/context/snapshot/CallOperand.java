package coda.context.snapshot;

import coda.context.syntax.Constant;
import org.jspecify.annotations.Nullable;

/** A constant or, if that is null, a register of a frame. */
record CallOperand(@Nullable Constant constant, int register) {
  Constant in(Constant[] frame) {
    return constant != null ? constant : frame[register];
  }

  /** Interns a string, so that it is compared with a caller's literal by its address alone. */
  static Constant interned(Constant value) {
    return value instanceof Constant.Text text ? new Constant.Text(text.value().intern()) : value;
  }

  /** Tests equality, with no virtual call for strings. */
  static boolean same(Constant a, Constant b) {
    return a instanceof Constant.Text x
        ? b instanceof Constant.Text y && x.value().equals(y.value())
        : a.equals(b);
  }

  static Constant[] row(CallOperand[] operands, Constant[] frame) {
    Constant[] row = new Constant[operands.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = operands[i].in(frame);
    }
    return row;
  }

  static int hash(CallOperand[] operands, Constant[] frame) {
    int code = 0;
    for (CallOperand operand : operands) {
      code = Rows.hash(code, operand.in(frame));
    }
    return code;
  }
}
