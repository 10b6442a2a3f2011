package coda.context.engine;

import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import org.jspecify.annotations.Nullable;

/** A side of a comparison, compiled, and the steps that use one. */
sealed interface Formula {
  /**
   * Returns the value, or null if it has none.
   *
   * @throws ArithmeticException on overflow
   */
  @Nullable Constant value(int[] registers, Symbols symbols);

  record Register(int number) implements Formula {
    @Override
    public Constant value(int[] registers, Symbols symbols) {
      return symbols.constant(registers[number]);
    }
  }

  record Operation(Term.Operator operator, Formula left, Formula right) implements Formula {
    @Override
    public @Nullable Constant value(int[] registers, Symbols symbols) {
      Constant a = left.value(registers, symbols);
      Constant b = a == null ? null : right.value(registers, symbols);
      return a == null || b == null ? null : Arithmetic.apply(operator, a, b);
    }
  }

  static Step assign(int target, Formula formula, Symbols symbols, Step onOverflow, Step next) {
    if (formula instanceof Register source) {
      return registers -> {
        registers[target] = registers[source.number];
        return next.run(registers);
      };
    }
    return registers -> {
      Constant value;
      try {
        value = formula.value(registers, symbols);
      } catch (ArithmeticException e) {
        return onOverflow.run(registers);
      }
      if (value == null) {
        return true;
      }
      registers[target] = symbols.idOf(value);
      return next.run(registers);
    };
  }

  static Step test(
      Literal.Compare compare,
      Formula left,
      Formula right,
      Symbols symbols,
      Step onOverflow,
      Step next) {
    Literal.Comparison comparison = compare.comparison();
    boolean negated = compare.negated();
    return registers -> {
      boolean holds;
      try {
        Constant a = left.value(registers, symbols);
        Constant b = right.value(registers, symbols);
        holds = a != null && b != null && Arithmetic.holds(comparison, a, b);
      } catch (ArithmeticException e) {
        return onOverflow.run(registers);
      }
      return holds == negated || next.run(registers);
    };
  }
}
