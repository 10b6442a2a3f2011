package coda.context.explain;

import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes a doubly recursive rule linear, by unfolding its last recursive atom with each exit rule.
 * So {@code path(X, Y), path(Y, Z)} becomes {@code path(X, Y), edge(Y, Z)}. Each solution is one of
 * the body as written. For a transitive closure, every fact also keeps a proof.
 */
final class LinearUnfolding {
  private LinearUnfolding() {}

  static boolean isExit(Rule rule) {
    return recursiveCalls(rule).isEmpty();
  }

  /** Returns the unfolded bodies of a rule, given all the rules of its predicate. */
  static List<Goal> bodiesOf(Rule rule, List<Rule> siblings) {
    List<Literal.Match> calls = recursiveCalls(rule);
    List<Rule> exits = siblings.stream().filter(LinearUnfolding::isExit).toList();
    return (calls.size() < 2 || exits.isEmpty())
        ? List.of(rule.body())
        : exits.stream()
            .map(exit -> unfold(rule.body(), calls.get(calls.size() - 1), exit))
            .toList();
  }

  private static Goal unfold(Goal body, Literal.Match call, Rule exit) {
    List<Literal> literals = new ArrayList<>(body.literals());
    literals.remove(call);
    for (int i = 0; i < call.leaves().size(); i++) {
      Term argument = renamedApart(exit.head().arguments().get(i));
      literals.add(
          new Literal.Compare(Literal.Comparison.EQUAL, call.leaves().get(i), argument, false));
    }
    literals.addAll(exit.body().map(LinearUnfolding::renamedApart).literals());
    return new Goal(literals, body.span());
  }

  private static Term renamedApart(Term leaf) {
    return leaf instanceof Term.Variable variable
        ? new Term.Variable("exit " + variable.name(), false, leaf.span())
        : leaf;
  }

  private static List<Literal.Match> recursiveCalls(Rule rule) {
    return rule.body().ownMatches().stream()
        .filter(match -> match.atom().predicate().equals(rule.head().predicate()))
        .toList();
  }
}
