package coda.analysis.model;

import coda.context.syntax.Atom;
import coda.context.syntax.Builtin;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds what the cases of a dispatch cover together, by self-subsuming resolution on their
 * comparisons.
 *
 * <p>Take {@code temp(T), target(W), T < W} and {@code temp(T), target(W), T >= W}. If the target
 * is not known, neither is sure to hold. But one of them holds wherever their resolvent {@code
 * temp(T), target(W)} does, and that has no comparison left to decide.
 */
final class Resolvents {
  /** The goals are tried in pairs, so only this many of them are. */
  private static final int MAX_GOALS = 64;

  /** A set of orders has a bit for each of less, equal and greater. */
  private static final int ALL_ORDERS = 0b111;

  private static final Set<Term.Operator> TOTAL_OPERATORS =
      Set.of(Term.Operator.ADD, Term.Operator.SUBTRACT, Term.Operator.MULTIPLY);

  /** Two terms that always have values, and the orders that they may be in. */
  private record Ordering(Term left, Term right, int orders) {
    Literal toLiteral() {
      Literal.Comparison comparison =
          Arrays.stream(Literal.Comparison.values())
              .filter(each -> ordersOf(each, 1) == orders)
              .findFirst()
              .orElseThrow();
      return new Literal.Compare(comparison, left, right, false);
    }
  }

  /** A goal in normal form. Each map is keyed by text, so equal keys mean the same in any goal. */
  private static final class Cube {
    final Goal source;
    final Map<String, Literal> literals = new LinkedHashMap<>();
    final Map<List<String>, Ordering> orderings = new LinkedHashMap<>();
    boolean isWidened;

    Cube(Goal source) {
      this.source = source;
    }

    int orders(List<String> pair) {
      Ordering ordering = orderings.get(pair);
      return ordering == null ? ALL_ORDERS : ordering.orders;
    }

    /** Allows a further order of one pair of terms, if that is all that another goal adds. */
    boolean widenBy(Cube other) {
      List<List<String>> stricter =
          other.orderings.keySet().stream()
              .filter(pair -> (orders(pair) & ~other.orders(pair)) != 0)
              .toList();
      if (stricter.size() != 1 || !literals.keySet().containsAll(other.literals.keySet())) {
        return false;
      }
      List<String> pair = stricter.get(0);
      int orders = orders(pair) | other.orders(pair);
      if (orders == orders(pair)) {
        return false;
      }
      orderings.computeIfPresent(
          pair,
          (key, old) -> orders == ALL_ORDERS ? null : new Ordering(old.left, old.right, orders));
      isWidened = true;
      return true;
    }

    Goal toGoal() {
      List<Literal> all = new ArrayList<>(literals.values());
      orderings.values().forEach(ordering -> all.add(ordering.toLiteral()));
      return new Goal(all, source.span());
    }
  }

  private final Function<Predicate, List<Rule>> rules;

  /** The name of the variable at each position, which is a column of an atom of some form. */
  private final Map<String, String> names = new HashMap<>();

  private int freshNames;

  private Resolvents(Function<Predicate, List<Rule>> rules) {
    this.rules = rules;
  }

  /**
   * Returns further goals, each of which holds only where one of the given goals does.
   *
   * @param rules gives the rules of a predicate. They and the goals must be well typed.
   */
  static List<Goal> of(List<Goal> goals, Function<Predicate, List<Rule>> rules) {
    Resolvents resolvents = new Resolvents(rules);
    List<Cube> cubes =
        goals.stream()
            .map(goal -> resolvents.normalise(resolvents.unfold(goal)))
            .filter(cube -> !cube.orderings.isEmpty())
            .filter(cube -> cube.orderings.values().stream().allMatch(each -> each.orders != 0))
            .limit(MAX_GOALS)
            .toList();
    for (boolean again = true; again; ) {
      again = false;
      for (Cube cube : cubes) {
        for (Cube other : cubes) {
          again |= cube.widenBy(other);
        }
      }
    }
    return cubes.stream().filter(cube -> cube.isWidened).map(Cube::toGoal).toList();
  }

  /** Replaces each atom that one rule defines by a comparison with the body of that rule. */
  private Goal unfold(Goal goal) {
    List<Literal> literals = new ArrayList<>();
    for (Literal literal : goal.literals()) {
      literals.addAll(
          literal instanceof Literal.Match match && !match.negated()
              ? bodyOf(match.atom()).orElse(List.of(literal))
              : List.of(literal));
    }
    return new Goal(literals, goal.span());
  }

  private Optional<List<Literal>> bodyOf(Atom atom) {
    List<Rule> defining = rules.apply(atom.predicate());
    if (defining.size() != 1) {
      return Optional.empty();
    }
    Rule rule = defining.get(0);
    Set<String> compared =
        rule.body().literals().stream()
            .filter(literal -> literal instanceof Literal.Compare && !isBucket(literal))
            .flatMap(literal -> literal.variables().stream())
            .map(Term.Variable::name)
            .collect(Collectors.toSet());
    if (compared.isEmpty()) {
      return Optional.empty();
    }
    Map<String, Term> values = new HashMap<>();
    for (int i = 0; i < atom.arguments().size(); i++) {
      Term argument = atom.arguments().get(i);
      // Arithmetic depends on the types of its variables, so nothing is put in their place.
      if (!(rule.head().arguments().get(i) instanceof Term.Variable parameter)
          || compared.contains(parameter.name())
          || values.containsKey(parameter.name())) {
        return Optional.empty();
      }
      values.put(parameter.name(), argument instanceof Term.Wildcard ? fresh(argument) : argument);
    }
    return Optional.of(substitute(rule.body(), values).literals());
  }

  /** Names each variable after a position where it is matched, so that the goals agree on names. */
  private Cube normalise(Goal goal) {
    Map<String, String> positions = new HashMap<>();
    for (Literal.Match match : goal.matches()) {
      List<Term> arguments = match.negated() ? List.of() : match.atom().arguments();
      String form = formOf(match);
      for (int i = 0; i < arguments.size(); i++) {
        if (arguments.get(i) instanceof Term.Variable variable) {
          positions.merge(variable.name(), form + i, BinaryOperator.minBy(String::compareTo));
        }
      }
    }
    for (Literal literal : goal.literals()) {
      if (isBucket(literal)
          && ((Literal.Compare) literal).right() instanceof Term.Variable bucket) {
        positions.merge(bucket.name(), formOf(literal), BinaryOperator.minBy(String::compareTo));
      }
    }
    Map<String, Term> values = new HashMap<>();
    positions.forEach(
        (name, position) ->
            values.put(
                name,
                new Term.Variable(
                    names.computeIfAbsent(position, key -> "At " + names.size()),
                    false,
                    goal.span())));
    Cube cube = new Cube(goal);
    for (Literal literal : substitute(goal, values).literals()) {
      if (literal instanceof Literal.Compare compare
          && isTotal(compare.left())
          && isTotal(compare.right())) {
        addOrdering(cube, compare);
      } else {
        cube.literals.put(literal.map(Resolvents::byIndex).toString(), literal);
      }
    }
    return cube;
  }

  private static String formOf(Literal literal) {
    return literal
        .map(leaf -> leaf instanceof Term.Variable ? new Term.Wildcard(leaf.span()) : byIndex(leaf))
        .toString();
  }

  /**
   * A {@code BUCKET} is like an atom: it binds its result, and the types of its inputs do not
   * matter.
   */
  private static boolean isBucket(Literal literal) {
    return literal instanceof Literal.Compare compare
        && !compare.negated()
        && compare.left() instanceof Term.Call call
        && call.builtin() == Builtin.BUCKET;
  }

  private static void addOrdering(Cube cube, Literal.Compare compare) {
    String left = compare.left().map(Resolvents::byIndex).toString();
    String right = compare.right().map(Resolvents::byIndex).toString();
    boolean inOrder = left.compareTo(right) <= 0;
    List<String> pair = inOrder ? List.of(left, right) : List.of(right, left);
    int accepted = ordersOf(compare.comparison(), inOrder ? 1 : -1);
    int orders = cube.orders(pair) & (compare.negated() ? ~accepted : accepted);
    cube.orderings.put(
        pair,
        inOrder
            ? new Ordering(compare.left(), compare.right(), orders)
            : new Ordering(compare.right(), compare.left(), orders));
  }

  /** Returns the orders that a comparison accepts. A direction of -1 swaps its sides. */
  private static int ordersOf(Literal.Comparison comparison, int direction) {
    return IntStream.rangeClosed(-1, 1)
        .filter(order -> comparison.accepts(order * direction))
        .map(order -> 1 << (order + 1))
        .sum();
  }

  /** Tells whether a term has a value wherever the atoms of its goal match. */
  private boolean isTotal(Term term) {
    if (term instanceof Term.Operation operation) {
      return TOTAL_OPERATORS.contains(operation.operator())
          && isTotal(operation.left())
          && isTotal(operation.right());
    }
    return term instanceof Term.Variable variable
        ? names.containsValue(variable.name())
        : term instanceof Term.Value || term instanceof Term.Splice;
  }

  /** Gives each variable its value, or else a name of its own. */
  private Goal substitute(Goal goal, Map<String, Term> values) {
    return goal.map(
        leaf ->
            leaf instanceof Term.Variable variable
                ? values.computeIfAbsent(variable.name(), name -> fresh(leaf))
                : leaf);
  }

  /** The name has a space, so no program can write it. */
  private Term fresh(Term place) {
    return new Term.Variable("Fresh " + freshNames++, false, place.span());
  }

  /** Splices are the same if their indexes are, whatever their text. */
  private static Term byIndex(Term leaf) {
    return leaf instanceof Term.Splice splice
        ? new Term.Variable("$" + splice.index(), false, leaf.span())
        : leaf;
  }
}
