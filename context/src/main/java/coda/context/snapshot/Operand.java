package coda.context.snapshot;

import coda.context.syntax.Constant;
import org.jspecify.annotations.Nullable;

/** A constant or, if that is null, a register of a frame. */
record Operand(@Nullable Constant constant, int register) {
  Constant in(Constant[] frame) {
    return constant != null ? constant : frame[register];
  }

  static Constant[] row(Operand[] operands, Constant[] frame) {
    Constant[] row = new Constant[operands.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = operands[i].in(frame);
    }
    return row;
  }

  static int hash(Operand[] operands, Constant[] frame) {
    int code = 0;
    for (Operand operand : operands) {
      code = Rows.hash(code, operand.in(frame));
    }
    return code;
  }
}
