package coda.context.engine;

import coda.context.syntax.Atom;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A rule whose atoms form a path from the first variable of its head to the second. It is a product
 * of Boolean matrices. In {@code cousin(X, Y) :- up(X, P), cousin(P, Q), up(Y, Q), X != Y} the path
 * is X, P, Q, Y, and the comparison is a condition.
 *
 * @param steps one for each two neighbours on the path
 * @param conditions the other literals, each on both ends of the path or on at most one variable
 */
record ChainRule(Predicate head, List<String> path, List<Link> steps, List<Link> conditions) {
  /** A literal, with those of its variables that matter outside it, in the order of the path. */
  record Link(Literal literal, List<String> variables) {
    Atom atom() {
      return ((Literal.Match) literal).atom();
    }

    private boolean isEdge() {
      return literal instanceof Literal.Match && !literal.negated() && variables.size() == 2;
    }
  }

  /**
   * Returns a rule as a chain, or null if it is none.
   *
   * @param recursive the predicates of its stratum, which may only be steps
   */
  static @Nullable ChainRule of(Rule rule, Set<Predicate> recursive) {
    List<String> ends = names(new Literal.Match(rule.head(), false));
    if (rule.head().arguments().size() != 2
        || ends.size() != 2
        || !rule.body().literals().stream().allMatch(ChainRule::isPlain)) {
      return null;
    }
    List<Link> rest = links(rule, ends);
    List<String> path = new ArrayList<>(ends.subList(0, 1));
    List<Link> steps = new ArrayList<>();
    for (String at = ends.get(0); !at.equals(ends.get(1)); path.add(at)) {
      Link step = stepFrom(at, rest, ends, recursive);
      if (step == null) {
        return null;
      }
      rest.remove(step);
      String next = step.variables.get(1 - step.variables.indexOf(at));
      if (path.contains(next)) {
        return null;
      }
      steps.add(new Link(step.literal, List.of(at, next)));
      at = next;
    }
    List<Link> conditions = new ArrayList<>();
    for (Link link : rest) {
      boolean onEnds = link.variables.size() == 2 && link.variables.containsAll(ends);
      boolean onOne = link.variables.size() < 2 && path.containsAll(link.variables);
      if (!(onEnds || onOne) || reads(link, recursive)) {
        return null;
      }
      conditions.add(onEnds ? new Link(link.literal, ends) : link);
    }
    return new ChainRule(rule.head().predicate(), path, steps, conditions);
  }

  /** Tells whether a literal computes nothing, and so cannot fail. */
  private static boolean isPlain(Literal literal) {
    boolean compares =
        literal instanceof Literal.Compare compare
            && !compare.computes()
            && literal.leaves().stream().noneMatch(Term.Wildcard.class::isInstance);
    return (compares || literal instanceof Literal.Match)
        && literal.leaves().stream().noneMatch(Term.Splice.class::isInstance);
  }

  private static List<Link> links(Rule rule, List<String> ends) {
    Map<String, Integer> uses = new HashMap<>();
    ends.forEach(name -> uses.put(name, 1));
    for (Literal literal : rule.body().literals()) {
      names(literal).forEach(name -> uses.put(name, uses.getOrDefault(name, 0) + 1));
    }
    List<Link> links = new ArrayList<>();
    for (Literal literal : rule.body().literals()) {
      List<String> shared = names(literal);
      if (literal instanceof Literal.Match) {
        shared.removeIf(name -> uses.getOrDefault(name, 0) == 1);
      }
      links.add(new Link(literal, shared));
    }
    return links;
  }

  /** An atom on both ends can be a condition, so it is the step only if no other can be. */
  private static @Nullable Link stepFrom(
      String variable, List<Link> links, List<String> ends, Set<Predicate> recursive) {
    Link shortcut = null;
    for (Link link : links) {
      if (link.isEdge() && link.variables.contains(variable)) {
        if (!link.variables.containsAll(ends) || reads(link, recursive)) {
          return link;
        }
        shortcut = link;
      }
    }
    return shortcut;
  }

  private static boolean reads(Link link, Set<Predicate> predicates) {
    return link.literal instanceof Literal.Match && predicates.contains(link.atom().predicate());
  }

  private static List<String> names(Literal literal) {
    List<String> names = new ArrayList<>();
    for (Term.Variable variable : literal.variables()) {
      if (!names.contains(variable.name())) {
        names.add(variable.name());
      }
    }
    return names;
  }
}
