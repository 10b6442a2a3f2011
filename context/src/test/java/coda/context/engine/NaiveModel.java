package coda.context.engine;

import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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

  /** Positive atoms first, then the one equation that binds, then the tests. */
  public List<Map<String, Constant>> solve(Goal goal) {
    List<Map<String, Constant>> solutions = List.of(Map.of());
    for (Literal.Match match : goal.matches()) {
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
    return solutions.stream()
        .filter(known -> goal.literals().stream().allMatch(l -> holds(l, known)))
        .toList();
  }

  public boolean holds(Literal literal, Map<String, Constant> known) {
    if (literal instanceof Literal.Match match) {
      return matches(match.atom(), known).findAny().isPresent() != match.negated();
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
