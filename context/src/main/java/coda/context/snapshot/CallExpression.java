package coda.context.snapshot;

import coda.context.engine.Arithmetic;
import coda.context.engine.Builtins;
import coda.context.engine.LimitExceeded;
import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One side of a comparison, compiled over a frame. The engine's own code computes each value. */
interface CallExpression {
  /**
   * Returns the value, or null if it has none.
   *
   * @throws ArithmeticException on overflow
   */
  @Nullable Constant value(Constant[] frame);

  static CallExpression of(Term term, Function<Term, CallOperand> operands) {
    if (term instanceof Term.Operation operation) {
      CallExpression left = of(operation.left(), operands);
      CallExpression right = of(operation.right(), operands);
      return frame -> {
        Constant a = left.value(frame);
        Constant b = a == null ? null : right.value(frame);
        return a == null || b == null ? null : Arithmetic.apply(operation, a, b);
      };
    }
    if (term instanceof Term.Call call) {
      CallOperand[] inputs = call.inputs().stream().map(operands).toArray(CallOperand[]::new);
      return frame -> Builtins.apply(call, Arrays.asList(CallOperand.row(inputs, frame)));
    }
    return operands.apply(term)::in;
  }

  /** Returns the step for an equation that binds a variable, such as {@code Y = X + 1}. */
  static CallStep assign(
      Literal.Compare equation,
      int target,
      CallExpression term,
      CallStep onOverflow,
      CallStep next) {
    boolean computes = equation.computes();
    return (frame, call) -> {
      Constant value;
      try {
        value = term.value(frame);
      } catch (ArithmeticException e) {
        return onOverflow.run(frame, call);
      } catch (LimitExceeded e) {
        throw e.at(equation.span());
      }
      if (value == null) {
        return true;
      }
      if (computes) {
        call.countComputed(value);
      }
      frame[target] = value;
      return next.run(frame, call);
    };
  }

  /** Returns the step for a comparison whose variables are all bound, such as {@code X < Y}. */
  static CallStep test(
      Literal.Compare compare,
      CallExpression left,
      CallExpression right,
      CallStep onOverflow,
      CallStep next) {
    return (frame, call) -> {
      boolean holds;
      try {
        Constant a = left.value(frame);
        Constant b = right.value(frame);
        holds = a != null && b != null && Arithmetic.holds(compare.comparison(), a, b);
      } catch (ArithmeticException e) {
        return onOverflow.run(frame, call);
      } catch (LimitExceeded e) {
        throw e.at(compare.span());
      }
      return holds == compare.negated() || next.run(frame, call);
    };
  }
}
