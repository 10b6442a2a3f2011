package coda.context.engine;

import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One side of a comparison, compiled to an expression over registers. */
sealed interface CompiledTerm {
  /**
   * Returns the value, or null if it has none.
   *
   * @throws ArithmeticException on overflow
   */
  @Nullable Constant value(int[] registers, ConstantTable constants);

  record Register(int number) implements CompiledTerm {
    @Override
    public Constant value(int[] registers, ConstantTable constants) {
      return constants.constant(registers[number]);
    }
  }

  record Call(Term.Call call, List<Register> inputs) implements CompiledTerm {
    @Override
    public @Nullable Constant value(int[] registers, ConstantTable constants) {
      return Builtins.apply(
          call, inputs.stream().map(input -> input.value(registers, constants)).toList());
    }
  }

  record Operation(Term.Operation term, CompiledTerm left, CompiledTerm right)
      implements CompiledTerm {
    @Override
    public @Nullable Constant value(int[] registers, ConstantTable constants) {
      Constant a = left.value(registers, constants);
      Constant b = a == null ? null : right.value(registers, constants);
      return a == null || b == null ? null : Arithmetic.apply(term, a, b);
    }
  }

  /** Returns the step for an equation that binds a variable, such as {@code Y = X + 1}. */
  static JoinStep assign(
      Literal.Compare equation,
      int target,
      CompiledTerm term,
      JoinPlanner.Scope scope,
      JoinStep onOverflow,
      JoinStep next) {
    ConstantTable constants = scope.constants();
    if (term instanceof Register source) {
      return registers -> {
        registers[target] = registers[source.number];
        return next.run(registers);
      };
    }
    return registers -> {
      try {
        Constant value = term.value(registers, constants);
        if (value == null) {
          return true;
        }
        long before = constants.characters();
        registers[target] = constants.idOf(value);
        scope.budget().countComputed(constants.characters() - before);
      } catch (ArithmeticException e) {
        return onOverflow.run(registers);
      } catch (LimitExceeded e) {
        throw e.at(equation.span());
      }
      return next.run(registers);
    };
  }

  /** Returns the step for a comparison whose variables are all bound, such as {@code X < Y}. */
  static JoinStep test(
      Literal.Compare compare,
      CompiledTerm left,
      CompiledTerm right,
      ConstantTable constants,
      JoinStep onOverflow,
      JoinStep next) {
    Literal.Comparison comparison = compare.comparison();
    boolean negated = compare.negated();
    return registers -> {
      boolean holds;
      try {
        Constant a = left.value(registers, constants);
        Constant b = right.value(registers, constants);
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
