package coda.analysis.linear;

import coda.context.engine.Arithmetic;
import coda.context.syntax.Constant;
import coda.context.syntax.Term;
import java.util.HashSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An operation of Datalog on two forms. Its result is a {@linkplain #linearPart linear part} plus a
 * remainder.
 *
 * <p>For ints the remainder is zero. For floats it is the rounding error, which the ranges of the
 * operands bound. For a product of two unknowns it is the whole result.
 */
record Computation(Term.Operation operation, LinearForm left, LinearForm right) {
  /** Every int up to this size is a float too. */
  private static final Rational EXACT_INTS = Rational.of(1L << 53);

  /** Several times the relative error of one rounding. */
  private static final Rational RELATIVE_ERROR = Rational.ONE.over(Rational.of(1L << 50));

  /** A float holds each multiple of one over this, up to {@link #EXACT_INTS} over this. */
  private static final Rational FINE_GRID = Rational.of(1L << 16);

  /**
   * Tells whether it has a result for all numbers, unless it overflows. IRIS computes on decimals,
   * which no float stands for, so there it must also stay within small ints.
   */
  boolean isSupported() {
    return isTotal() && (!operation.exact() || Rational.ZERO.equals(maxRemainder()));
  }

  private boolean isTotal() {
    return switch (operation.operator()) {
      case ADD, SUBTRACT, MULTIPLY -> true;
      case DIVIDE, DIV -> right.isConstant() && right.constant().signum() != 0;
      case MOD -> !operation.exact() && right.isConstant() && right.constant().signum() != 0;
    };
  }

  /** Returns what two computations share if they surely have one result. */
  Object key() {
    boolean commutes =
        operation.operator() == Term.Operator.ADD || operation.operator() == Term.Operator.MULTIPLY;
    // Arithmetic on floats differs from the plain kind only where that overflows, which is an
    // error.
    return List.of(
        operation.operator(),
        commutes ? new HashSet<>(List.of(left, right)) : List.of(left, right));
  }

  /** Returns the result with no rounding, or null if that is not linear. */
  private @Nullable LinearForm ideal() {
    return switch (operation.operator()) {
      case ADD -> left.plus(right);
      case SUBTRACT -> left.minus(right);
      case MULTIPLY ->
          left.isConstant()
              ? right.times(left.constant())
              : right.isConstant() ? left.times(right.constant()) : null;
      case DIVIDE -> left.times(Rational.ONE.over(right.constant()));
      case DIV, MOD -> null;
    };
  }

  LinearForm linearPart() {
    LinearForm ideal = ideal();
    return ideal == null ? LinearForm.of(Rational.ZERO) : ideal;
  }

  /** Returns a bound on the size of the remainder, or null if none is known. */
  @Nullable Rational maxRemainder() {
    LinearForm ideal = ideal();
    if (ideal == null) {
      return null;
    }
    if (!operation.onFloats()
        && !operation.exact()
        && isInt(left)
        && isInt(right)
        && ideal.isWhole()) {
      // Arithmetic on ints never rounds: an overflow is a run-time error.
      return Rational.ZERO;
    }
    List<LinearForm> forms = List.of(left, right, ideal);
    Rational size = Rational.ONE;
    for (LinearForm form : forms) {
      Rational magnitude = form.magnitude();
      if (magnitude == null || magnitude.compareTo(EXACT_INTS) > 0) {
        return null;
      }
      size = size.max(magnitude);
    }
    boolean onGrid =
        !operation.exact()
            && size.times(FINE_GRID).compareTo(EXACT_INTS) <= 0
            && forms.stream().allMatch(form -> form.times(FINE_GRID).isWhole());
    return (onGrid || forms.stream().allMatch(LinearForm::isWhole))
        ? Rational.ZERO
        : size.times(RELATIVE_ERROR);
  }

  private static boolean isInt(LinearForm form) {
    return form.isWhole() && form.constant().toConstant() instanceof Constant.Int;
  }

  /** Returns the remainder that the Datalog engine leaves, or zero if it overflows. */
  Rational remainderAt(Function<Unknown, Rational> values) {
    Rational result = resultAt(values);
    return result == null ? Rational.ZERO : result.minus(linearPart().valueAt(values));
  }

  /** Returns what the Datalog engine computes, or null if it overflows. */
  @Nullable Rational resultAt(Function<Unknown, Rational> values) {
    Term term =
        new Term.Operation(
            operation.operator(),
            operation.exact(),
            operation.onFloats(),
            operand(left, values),
            operand(right, values),
            operation.span());
    try {
      Constant result = Arithmetic.value(term, leaf -> ((Term.Value) leaf).constant());
      return result == null ? null : Rational.of(result);
    } catch (ArithmeticException overflow) {
      return null;
    }
  }

  private Term operand(LinearForm form, Function<Unknown, Rational> values) {
    return new Term.Value(form.valueAt(values).toConstant(), operation.span());
  }

  List<Unknown> inputs() {
    return Stream.concat(left.unknowns().stream(), right.unknowns().stream()).toList();
  }
}
