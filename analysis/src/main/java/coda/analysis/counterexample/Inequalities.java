package coda.analysis.counterexample;

import coda.context.syntax.Literal;
import coda.context.syntax.Literal.Compare;
import coda.context.syntax.Literal.Comparison;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the comparisons of a missing case as a person would. */
final class Inequalities {
  private Inequalities() {}

  /** Returns {@code T >= 18} for {@code T < 18}. A built-in can only be negated. */
  static Compare opposite(Compare compare) {
    if (compare.negated() || compare.left() instanceof Term.Call) {
      return compare.opposite();
    }
    return with(
        compare,
        switch (compare.comparison()) {
          case EQUAL -> Comparison.NOT_EQUAL;
          case NOT_EQUAL -> Comparison.EQUAL;
          case LESS -> Comparison.AT_LEAST;
          case AT_MOST -> Comparison.GREATER;
          case GREATER -> Comparison.AT_MOST;
          case AT_LEAST -> Comparison.LESS;
        });
  }

  /** Drops each bound that another implies, and makes {@code =} of {@code >=} and {@code <=}. */
  static List<Literal> simplify(List<Literal> goal) {
    List<Literal> tight =
        goal.stream()
            .filter(weak -> goal.stream().noneMatch(strong -> isTighter(strong, weak)))
            .toList();
    Set<String> all = tight.stream().map(MissingCaseFinder::written).collect(Collectors.toSet());
    Map<String, Literal> merged = new LinkedHashMap<>();
    for (Literal literal : tight) {
      Literal simple =
          literal instanceof Compare compare
                  && !compare.negated()
                  && !compare.computes()
                  && Stream.of(Comparison.AT_LEAST, Comparison.AT_MOST)
                      .allMatch(way -> all.contains(MissingCaseFinder.written(with(compare, way))))
              ? with(compare, Comparison.EQUAL)
              : literal;
      merged.putIfAbsent(MissingCaseFinder.written(simple), simple);
    }
    return inlined(List.copyOf(merged.values()));
  }

  /** Writes {@code misses(40)} for {@code misses(N), N = 40}. */
  private static List<Literal> inlined(List<Literal> goal) {
    for (Literal literal : goal) {
      if (literal instanceof Compare equation
          && equation.comparison() == Comparison.EQUAL
          && !equation.negated()
          && equation.left() instanceof Term.Variable variable
          && equation.right() instanceof Term.Value value) {
        UnaryOperator<Term> substitution =
            leaf ->
                leaf instanceof Term.Variable v && v.name().equals(variable.name()) ? value : leaf;
        List<Literal> rest = new ArrayList<>(goal);
        rest.remove(equation);
        if (rest.stream()
            .allMatch(
                each -> each instanceof Literal.Match || !each.sharesVariableWith(equation))) {
          return inlined(rest.stream().map(each -> each.map(substitution)).toList());
        }
      }
    }
    return goal;
  }

  /** Tells whether two literals bound one term on the same side, and the first more closely. */
  private static boolean isTighter(Literal strong, Literal weak) {
    if (!(strong instanceof Compare a && isBound(a) && weak instanceof Compare b && isBound(b))
        || !subject(a).equals(subject(b))
        || a.comparison().accepts(1) != b.comparison().accepts(1)) {
      return false;
    }
    int order = ((Term.Value) a.right()).constant().compareTo(((Term.Value) b.right()).constant());
    return order == 0
        ? !a.comparison().accepts(0) && b.comparison().accepts(0)
        : b.comparison().accepts(order);
  }

  private static boolean isBound(Compare compare) {
    return !compare.negated()
        && compare.comparison().orders()
        && compare.right() instanceof Term.Value
        && !MissingCaseFinder.isSplice(compare.right());
  }

  private static String subject(Compare compare) {
    return MissingCaseFinder.written(
        new Compare(Comparison.EQUAL, compare.left(), new Term.Wildcard(compare.span()), false));
  }

  private static Compare with(Compare compare, Comparison comparison) {
    return new Compare(comparison, compare.left(), compare.right(), false);
  }
}
