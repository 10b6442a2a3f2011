package coda.analysis.ground;

import coda.analysis.linear.LinearForm;
import coda.analysis.linear.LinearTheory;
import coda.analysis.linear.Rational;
import coda.analysis.logic.Formula;
import coda.analysis.logic.TruthBounds;
import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Comparisons and arithmetic over values that may be a {@link Quantity}. What their regions do not
 * decide is put to linear arithmetic.
 */
record QuantityComparisons(LinearTheory theory) {
  /** Returns a term's value, or null if it surely has none. */
  RegionComparisons.@Nullable Value valueOf(Term term, Function<Term, Object> leaves) {
    Tally tally = tallyOf(term, leaves);
    if (tally != null) {
      return new RegionComparisons.Value(tally, true);
    }
    RegionComparisons.Value value =
        RegionComparisons.valueOf(term, leaves.andThen(Quantity::pieceOf));
    List<Object> unknown =
        term.leaves().stream()
            .map(leaves)
            .filter(each -> !(each instanceof Constant))
            .distinct()
            .toList();
    if (value != null
        && value.value() instanceof ValueRegion region
        && region.sort() == ValueRegion.Sort.NUMBER
        && unknown.size() == 1
        && unknown.get(0) instanceof Tally only
        && only.isSingle) {
      return new RegionComparisons.Value(only.mapped(region), value.certain());
    }
    if (value == null || !hasQuantity(term.leaves(), leaves)) {
      return value;
    }
    LinearForm form = ValueRegion.ANY.equals(value.value()) ? null : formOf(term, leaves);
    if (form == null) {
      term.leaves().forEach(leaf -> forget(leaves.apply(leaf)));
      return value;
    }
    return new RegionComparisons.Value(new Quantity(value.value(), form), true);
  }

  /** Decides a comparison whose variables all have values, without its negation. */
  TruthBounds test(Literal.Compare compare, Function<Term, Object> leaves) {
    TruthBounds truth = RegionComparisons.test(compare, leaves.andThen(Quantity::pieceOf));
    TruthBounds tallied = truth.isExact() ? null : testTally(compare, leaves);
    if (tallied != null) {
      return tallied;
    }
    if (truth.isExact() || !hasQuantity(compare.leaves(), leaves)) {
      return truth;
    }
    return decide(
        compare.comparison(),
        formOf(compare.left(), leaves),
        formOf(compare.right(), leaves),
        compare.leaves().stream().map(leaves).toList());
  }

  /**
   * Returns the value of a term if it is a tally, or a tally of ints with an int added or
   * subtracted.
   */
  private static @Nullable Tally tallyOf(Term term, Function<Term, Object> leaves) {
    if (!(term instanceof Term.Operation operation)) {
      return (term.isLeaf() && leaves.apply(term) instanceof Tally tally) ? tally : null;
    }
    boolean subtracts = operation.operator() == Term.Operator.SUBTRACT;
    if (operation.onFloats()
        || operation.exact()
        || !(subtracts || operation.operator() == Term.Operator.ADD)) {
      return null;
    }
    Tally left = tallyOf(operation.left(), leaves);
    Tally tally = left != null ? left : tallyOf(operation.right(), leaves);
    if (tally == null || tally.piece.sort() != ValueRegion.Sort.WHOLE) {
      return null;
    }
    RegionComparisons.Value other =
        RegionComparisons.valueOf(
            left != null ? operation.right() : operation.left(), leaves.andThen(Quantity::pieceOf));
    if (other == null || !(other.value() instanceof Constant.Int offset)) {
      return null;
    }
    return tally.shifted(
        (subtracts && left != null) ? offset.toDecimal().negate() : offset.toDecimal(),
        subtracts && left == null);
  }

  /** Returns null unless one side is a tally, and the other surely has a value. */
  private @Nullable TruthBounds testTally(Literal.Compare compare, Function<Term, Object> leaves) {
    for (boolean onLeft : List.of(true, false)) {
      Term side = onLeft ? compare.left() : compare.right();
      Tally tally = tallyOf(side, leaves);
      if (tally != null) {
        RegionComparisons.Value other = valueOf(onLeft ? compare.right() : compare.left(), leaves);
        if (other != null && other.certain()) {
          return tally.compare(compare.comparison(), forget(other.value()), onLeft);
        }
      }
    }
    return null;
  }

  /** Returns where two values are one. */
  TruthBounds equal(Object a, Object b) {
    if (ValueRegion.mustEqual(Quantity.pieceOf(a), Quantity.pieceOf(b))) {
      return TruthBounds.TRUE;
    }
    if (!ValueRegion.mayEqual(Quantity.pieceOf(a), Quantity.pieceOf(b))) {
      return TruthBounds.FALSE;
    }
    if (a instanceof Tally || b instanceof Tally) {
      return a instanceof Tally tally
          ? tally.compare(Literal.Comparison.EQUAL, forget(b), true)
          : equal(b, a);
    }
    return (a instanceof Quantity || b instanceof Quantity)
        ? decide(Literal.Comparison.EQUAL, formOf(a), formOf(b), List.of(a, b))
        : TruthBounds.UNKNOWN;
  }

  /** Returns the constant or the region of a value, and notes it if that loses something. */
  Object forget(Object value) {
    if (value instanceof Quantity quantity && quantity.piece() instanceof ValueRegion) {
      theory.noteApproximated(quantity.form());
    }
    return Quantity.pieceOf(value);
  }

  private TruthBounds decide(
      Literal.Comparison comparison,
      @Nullable LinearForm left,
      @Nullable LinearForm right,
      List<Object> operands) {
    Formula holds =
        (left == null || right == null) ? null : theory.compare(comparison, left, right);
    if (holds == null) {
      operands.forEach(this::forget);
      return TruthBounds.UNKNOWN;
    }
    return TruthBounds.exactly(holds);
  }

  private static boolean hasQuantity(List<Term> terms, Function<Term, Object> leaves) {
    return terms.stream().anyMatch(leaf -> leaves.apply(leaf) instanceof Quantity);
  }

  private @Nullable LinearForm formOf(Term term, Function<Term, Object> leaves) {
    if (term instanceof Term.Operation operation) {
      LinearForm left = formOf(operation.left(), leaves);
      LinearForm right = formOf(operation.right(), leaves);
      return (left == null || right == null) ? null : theory.apply(operation, left, right);
    }
    return term.isLeaf() ? formOf(leaves.apply(term)) : null;
  }

  private static @Nullable LinearForm formOf(Object value) {
    if (value instanceof Constant.Int || value instanceof Constant.Real) {
      return LinearForm.of(Rational.of((Constant) value));
    }
    return value instanceof Quantity quantity ? quantity.form() : null;
  }
}
