package coda.context.engine;

import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** The plain model of the engine: try every rule on every fact until nothing is new. */
public final class NaiveModel {
  public final Set<Fact> facts;

  public NaiveModel(List<Rule> rules, Set<Fact> stated) {
    facts = new HashSet<>(stated);
    for (int stratum = 0; stratum < RandomProgram.PREDICATES.size(); stratum += 2) {
      List<Predicate> heads = RandomProgram.PREDICATES.subList(stratum, stratum + 2);
      for (boolean grew = true; grew; ) {
        grew = false;
        for (Rule rule : rules) {
          if (heads.contains(rule.head().predicate())) {
            for (Map<String, Constant> solution : solve(rule.body())) {
              grew |= facts.add(ground(rule.head(), solution));
            }
          }
        }
      }
    }
  }

  public static Fact ground(Atom atom, Map<String, Constant> values) {
    return new Fact(
        atom.predicate(), atom.arguments().stream().map(term -> value(term, values)).toList());
  }

  public List<Map<String, Constant>> solve(Goal goal) {
    return solve(goal, Map.of());
  }

  /**
   * Positive atoms first, then the one equation that binds, then the aggregates, then the tests.
   */
  private List<Map<String, Constant>> solve(Goal goal, Map<String, Constant> given) {
    List<Map<String, Constant>> solutions = List.of(given);
    for (Literal.Match match : goal.ownMatches()) {
      if (!match.negated()) {
        solutions =
            solutions.stream().flatMap(known -> matches(match.atom(), known)).distinct().toList();
      }
    }
    for (Literal literal : goal.literals()) {
      if (literal instanceof Literal.Compare c
          && c.left() instanceof Term.Variable target
          && c.right() instanceof Term.Operation) {
        solutions =
            solutions.stream()
                .flatMap(known -> bind(known, target, value(c.right(), known)))
                .toList();
      }
    }
    List<Literal.Aggregate> waiting = new ArrayList<>(goal.aggregates());
    // Only the variables named A… and Inner are bound by aggregates.
    waiting.removeIf(each -> each.negated() || !each.result().toString().matches("A\\d|Inner"));
    while (!waiting.isEmpty() && !solutions.isEmpty()) {
      Set<String> bound = solutions.get(0).keySet();
      Literal.Aggregate next =
          waiting.stream()
              .filter(each -> bound.containsAll(each.groups()))
              .findFirst()
              .orElseThrow();
      waiting.remove(next);
      solutions =
          solutions.stream()
              .flatMap(known -> bind(known, next.result(), fold(next, known)))
              .toList();
    }
    return solutions.stream()
        .filter(known -> goal.literals().stream().allMatch(l -> holds(l, known)))
        .toList();
  }

  private Constant fold(Literal.Aggregate aggregate, Map<String, Constant> known) {
    Map<String, Constant> group = new HashMap<>(known);
    group.keySet().retainAll(aggregate.groups());
    List<Constant> values =
        solve(aggregate.body().withNamedWildcards(), group).stream()
            .map(way -> value(aggregate.term(), way))
            .filter(Objects::nonNull)
            .toList();
    List<BigDecimal> numbers =
        values.stream()
            .filter(value -> !(value instanceof Constant.Text))
            .map(value -> new BigDecimal(((Number) value.toJava()).doubleValue()))
            .toList();
    BigDecimal sum = numbers.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    return switch (aggregate.function()) {
      case COUNT -> Constant.of((long) values.size());
      case SUM -> Constant.of(sum.doubleValue());
      case MEAN ->
          numbers.isEmpty()
              ? null
              : Constant.of(
                  sum.divide(new BigDecimal(numbers.size()), MathContext.DECIMAL128).doubleValue());
      case MIN -> values.isEmpty() ? null : Collections.min(values);
      case MAX -> values.isEmpty() ? null : Collections.max(values);
    };
  }

  public boolean holds(Literal literal, Map<String, Constant> known) {
    if (literal instanceof Literal.Match match) {
      return matches(match.atom(), known).findAny().isPresent() != match.negated();
    }
    if (literal instanceof Literal.Aggregate aggregate) {
      Constant folded = fold(aggregate, known);
      return (folded != null && folded.equals(value(aggregate.result(), known)))
          != aggregate.negated();
    }
    Literal.Compare compare = (Literal.Compare) literal;
    Constant left = value(compare.left(), known);
    Constant right = value(compare.right(), known);
    return (left != null && right != null && Arithmetic.holds(compare.comparison(), left, right))
        != compare.negated();
  }

  private Stream<Map<String, Constant>> matches(Atom atom, Map<String, Constant> known) {
    return facts.stream()
        .filter(fact -> fact.predicate().equals(atom.predicate()))
        .flatMap(fact -> match(atom, fact, known));
  }

  private static Stream<Map<String, Constant>> match(
      Atom atom, Fact fact, Map<String, Constant> known) {
    Stream<Map<String, Constant>> found = Stream.of(known);
    for (int i = 0; i < atom.arguments().size(); i++) {
      Term term = atom.arguments().get(i);
      Constant value = fact.values().get(i);
      found = found.flatMap(values -> bind(values, term, value));
    }
    return found;
  }

  private static Stream<Map<String, Constant>> bind(
      Map<String, Constant> known, Term term, Constant value) {
    if (value != null
        && term instanceof Term.Variable variable
        && !known.containsKey(variable.name())) {
      Map<String, Constant> more = new HashMap<>(known);
      more.put(variable.name(), value);
      return Stream.of(more);
    }
    return value != null && (term instanceof Term.Wildcard || value.equals(value(term, known)))
        ? Stream.of(known)
        : Stream.empty();
  }

  private static Constant value(Term term, Map<String, Constant> known) {
    if (term instanceof Term.Operation operation) {
      Constant left = value(operation.left(), known);
      Constant right = value(operation.right(), known);
      return left == null || right == null
          ? null
          : Arithmetic.apply(operation.operator(), false, left, right);
    }
    return term instanceof Term.Value value
        ? value.constant()
        : known.get(((Term.Variable) term).name());
  }

  public List<List<Constant>> rowsOf(Predicate predicate) {
    return facts.stream()
        .filter(fact -> fact.predicate().equals(predicate))
        .sorted()
        .map(Fact::values)
        .toList();
  }
}
