package coda.context.engine;

import coda.context.syntax.Atom;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Partitions rule bodies into connected components. A part that shares no variable with the rest
 * becomes a hidden rule. So it is joined once, and a change that leaves its outcome alone goes no
 * further. For example, {@code n(M) :- n(N), M = N + 1, f(Y), g(Y)} becomes:
 *
 * <pre>
 * part :- f(Y), g(Y).
 * n(M) :- n(N), M = N + 1, part.
 * </pre>
 *
 * <p>A part that computes stays in place, as its overflow is an error only if the rest holds.
 */
final class BodyFactoring {
  private static final String PREFIX = "independent part ";

  private final List<Rule> rules = new ArrayList<>();

  private BodyFactoring() {}

  static List<Rule> factor(List<Rule> program) {
    BodyFactoring factoring = new BodyFactoring();
    program.forEach(factoring::add);
    return factoring.rules;
  }

  static boolean isPart(Predicate predicate) {
    return predicate.name().startsWith(PREFIX);
  }

  /** Tells whether a head only says that a part holds, so that one solution is enough. */
  static boolean isTest(Atom head) {
    return head.arguments().isEmpty() && isPart(head.predicate());
  }

  private void add(Rule rule) {
    List<Goal> parts = rule.body().literals().size() < 2 ? List.of() : partsOf(rule.body());
    if (parts.stream().filter(BodyFactoring::scans).count() < 2) {
      rules.add(rule);
      return;
    }
    List<Literal> body = new ArrayList<>(rule.body().literals());
    boolean isProduct =
        parts.stream()
                .filter(part -> scans(part) && !resultsOf(part, rule.head()).isEmpty())
                .count()
            > 1;
    for (Goal part : parts) {
      List<Term> results = resultsOf(part, rule.head());
      // A part that gives the head values is worth storing only as a join that a product repeats.
      // Any other would be copied, and even while the rest of the body is false.
      boolean saves = results.isEmpty() || (isProduct && part.matches().size() > 1);
      if (scans(part) && !computes(part) && saves) {
        Atom head = new Atom(PREFIX + rules.size(), results, rule.head().span());
        rules.add(new Rule(head, part));
        body.set(body.indexOf(part.literals().get(0)), new Literal.Match(head, false));
        body.removeAll(part.literals());
      }
    }
    rules.add(new Rule(rule.head(), new Goal(body, rule.body().span())));
  }

  /** Each literal is linked both ways to the first that has each of its variables. */
  private static List<Goal> partsOf(Goal body) {
    List<Literal> literals = body.literals();
    Map<String, Integer> firstUse = new HashMap<>();
    List<List<Integer>> links = new ArrayList<>();
    for (int i = 0; i < literals.size(); i++) {
      links.add(new ArrayList<>());
      for (Term.Variable variable : literals.get(i).variables()) {
        Integer first = firstUse.putIfAbsent(variable.name(), i);
        if (first != null) {
          links.get(first).add(i);
          links.get(i).add(first);
        }
      }
    }
    List<Integer> positions = IntStream.range(0, literals.size()).boxed().toList();
    return GraphAlgorithms.components(positions, links::get).stream()
        .map(part -> new Goal(part.stream().sorted().map(literals::get).toList(), body.span()))
        .toList();
  }

  /** Tells whether a part has an atom that may match many rows. */
  private static boolean scans(Goal part) {
    return part.ownMatches().stream().anyMatch(match -> !match.atom().isGround());
  }

  private static boolean computes(Goal part) {
    return part.literals().stream()
        .anyMatch(
            literal ->
                literal instanceof Literal.Aggregate
                    || (literal instanceof Literal.Compare compare && compare.computes()));
  }

  /** Returns the variables of a part that the head has, each once. */
  private static List<Term> resultsOf(Goal part, Atom head) {
    Set<String> own = new HashSet<>();
    part.variables().forEach(variable -> own.add(variable.name()));
    List<Term> results = new ArrayList<>();
    for (Term argument : head.arguments()) {
      if (argument instanceof Term.Variable variable && own.remove(variable.name())) {
        results.add(variable);
      }
    }
    return results;
  }
}
