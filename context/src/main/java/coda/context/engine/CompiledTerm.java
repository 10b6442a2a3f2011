package coda.context.engine;

import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A side of a comparison, compiled, and the steps that use one. */
sealed interface CompiledTerm {
  /**
   * Returns the value, or null if it has none.
   *
   * @throws ArithmeticException on overflow
   */
  @Nullable Constant value(int[] registers, ConstantTable symbols);

  record Register(int number) implements CompiledTerm {
    @Override
    public Constant value(int[] registers, ConstantTable symbols) {
      return symbols.constant(registers[number]);
    }
  }

  record Call(Term.Call call, List<Register> inputs) implements CompiledTerm {
    @Override
    public @Nullable Constant value(int[] registers, ConstantTable symbols) {
      return Builtins.apply(
          call, inputs.stream().map(input -> input.value(registers, symbols)).toList());
    }
  }

  record Operation(Term.Operation term, CompiledTerm left, CompiledTerm right)
      implements CompiledTerm {
    @Override
    public @Nullable Constant value(int[] registers, ConstantTable symbols) {
      Constant a = left.value(registers, symbols);
      Constant b = a == null ? null : right.value(registers, symbols);
      return a == null || b == null ? null : Arithmetic.apply(term, a, b);
    }
  }

  static JoinStep assign(
      Literal.Compare equation,
      int target,
      CompiledTerm formula,
      JoinPlanner.Scope scope,
      JoinStep onOverflow,
      JoinStep next) {
    ConstantTable symbols = scope.symbols();
    if (formula instanceof Register source) {
      return registers -> {
        registers[target] = registers[source.number];
        return next.run(registers);
      };
    }
    return registers -> {
      try {
        Constant value = formula.value(registers, symbols);
        if (value == null) {
          return true;
        }
        long before = symbols.characters();
        registers[target] = symbols.idOf(value);
        scope.budget().countComputed(symbols.characters() - before);
      } catch (ArithmeticException e) {
        return onOverflow.run(registers);
      } catch (LimitExceeded e) {
        throw e.at(equation.span());
      }
      return next.run(registers);
    };
  }

  static JoinStep test(
      Literal.Compare compare,
      CompiledTerm left,
      CompiledTerm right,
      ConstantTable symbols,
      JoinStep onOverflow,
      JoinStep next) {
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
      } catch (LimitExceeded e) {
        throw e.at(compare.span());
      }
      return holds == negated || next.run(registers);
    };
  }
}
