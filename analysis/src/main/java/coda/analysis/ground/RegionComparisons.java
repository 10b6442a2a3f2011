package coda.analysis.ground;

import coda.analysis.logic.TruthBounds;
import coda.context.engine.Arithmetic;
import coda.context.syntax.Builtin;
import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.support.StableHash;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Three-valued comparisons and arithmetic, over values that may be a {@link ValueRegion}. */
final class RegionComparisons {
  /**
   * The value of a term: a constant or a region.
   *
   * @param certain false if it may turn out to have none, as a quotient may
   */
  record Value(Object value, boolean certain) {}

  private static final ValueRegion BUCKETS =
      new ValueRegion(
          ValueRegion.Sort.WHOLE,
          new Constant.Int(0),
          new Constant.Int(StableHash.BUCKETS - 1),
          Set.of());

  private RegionComparisons() {}

  /**
   * Returns a term's value, or null if it surely has none. An overflow is the run's problem, so
   * here it may give anything.
   */
  static @Nullable Value valueOf(Term term, Function<Term, Object> leaves) {
    if (term.isLeaf()) {
      return new Value(leaves.apply(term), true);
    }
    if (!term.leaves().stream().allMatch(leaf -> leaves.apply(leaf) instanceof Constant)) {
      if (term instanceof Term.Call call && call.builtin() == Builtin.BUCKET) {
        return new Value(
            BUCKETS,
            ValueRegion.sortOf(leaves.apply(call.inputs().get(0))) == ValueRegion.Sort.STRING);
      }
      return new Value(
          term instanceof Term.Operation
              ? ValueRegion.of(ValueRegion.Sort.NUMBER)
              : ValueRegion.ANY,
          alwaysHasValue(term, leaves));
    }
    try {
      Constant value = Arithmetic.value(term, leaf -> (Constant) leaves.apply(leaf));
      return value == null ? null : new Value(value, true);
    } catch (ArithmeticException overflow) {
      return new Value(ValueRegion.ANY, false);
    }
  }

  private static boolean alwaysHasValue(Term term, Function<Term, Object> leaves) {
    if (term instanceof Term.Operation operation) {
      return List.of(Term.Operator.ADD, Term.Operator.SUBTRACT, Term.Operator.MULTIPLY)
              .contains(operation.operator())
          && alwaysHasValue(operation.left(), leaves)
          && alwaysHasValue(operation.right(), leaves);
    }
    return term.isLeaf()
        && !ValueRegion.mayEqual(leaves.apply(term), ValueRegion.of(ValueRegion.Sort.STRING));
  }

  /** Tells whether a test gives one result for all values of a sort. */
  private static boolean decides(ValueRegion.Sort sort, Builtin test) {
    return switch (test) {
      case FALSE -> true;
      case IS_STRING, IS_NUMERIC, IS_DECIMAL -> sort != ValueRegion.Sort.ANY;
      case IS_INTEGER, IS_FLOAT ->
          sort == ValueRegion.Sort.WHOLE || sort == ValueRegion.Sort.STRING;
      default -> false;
    };
  }

  /** Decides a comparison whose variables all have values, without its negation. */
  static TruthBounds test(Literal.Compare compare, Function<Term, Object> leaves) {
    if (compare.left() instanceof Term.Call call
        && call.inputs().size() == 1
        && leaves.apply(call.inputs().get(0)) instanceof ValueRegion region
        && decides(region.sort(), call.builtin())) {
      return test(
          compare,
          leaf ->
              leaves.apply(leaf) instanceof ValueRegion
                  ? region.example(null)
                  : leaves.apply(leaf));
    }
    Value left = valueOf(compare.left(), leaves);
    Value right = valueOf(compare.right(), leaves);
    if (left == null || right == null) {
      return TruthBounds.FALSE;
    }
    Literal.Comparison comparison = compare.comparison();
    int accepted =
        (comparison.accepts(-1) ? ValueRegion.LESS : 0)
            | (comparison.accepts(0) ? ValueRegion.EQUAL : 0)
            | (comparison.accepts(1) ? ValueRegion.GREATER : 0)
            | (comparison == Literal.Comparison.NOT_EQUAL ? ValueRegion.APART : 0);
    int possible = ValueRegion.relations(left.value, right.value);
    if ((possible & accepted) == 0) {
      return TruthBounds.FALSE;
    }
    return ((possible & ~accepted) == 0 && left.certain && right.certain)
        ? TruthBounds.TRUE
        : TruthBounds.UNKNOWN;
  }
}
