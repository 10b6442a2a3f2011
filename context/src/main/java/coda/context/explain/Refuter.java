package coda.context.explain;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Why-not provenance: finds the literal that stops a goal, and follows it down through the rules to
 * missing facts.
 *
 * <p>It adds the goal's literals one at a time, until the conjunction has no answer. If the last
 * one is an atom with rules, the body of each is refuted in turn.
 */
public final class Refuter {
  private static final int PARTIAL_ANSWERS_SHOWN = 3;
  private static final int MAX_ATOMS_FOLLOWED = 200;

  private record Subgoal(Database owner, String pattern) {}

  private final Set<Subgoal> followed = new HashSet<>();

  private final Set<Predicate> leading;

  private Refuter(Set<Predicate> leading) {
    this.leading = leading;
  }

  /**
   * Explains a safe goal that has no answer.
   *
   * @throws IllegalArgumentException if the goal holds
   * @throws DiagnosticException on overflow, or at a limit
   */
  public static Refutation refute(Database database, Goal goal) {
    return refute(database, goal, Set.of());
  }

  /** Does the same, but starts from the facts of some predicates, such as those a call gives. */
  static Refutation refute(Database database, Goal goal, Set<Predicate> leading) {
    return new Refuter(leading).refuteGoal(database, goal);
  }

  private Refutation refuteGoal(Database database, Goal goal) {
    List<Literal> rest = new ArrayList<>(goal.literals());
    rest.removeIf(Literal::isImplied);
    rest.sort(Comparator.comparingInt(Refuter::priority));
    Set<String> bindable = new HashSet<>(BoundVariables.boundVariables(goal));
    Goal held = Goal.always(goal.span());
    while (true) {
      Literal next = next(rest, new HashSet<>(BoundVariables.boundVariables(held)), bindable);
      rest.remove(next);
      List<Literal> longer = new ArrayList<>(held.literals());
      longer.add(next);
      Goal attempt = new Goal(longer, goal.span());
      if (!database.prepare(attempt, List.of()).holds()) {
        return obstaclesAt(database, held, next, stopped -> cause(database, stopped));
      }
      Optional<Atom> unwatched = unwatched(database, goal, next);
      if (unwatched.isPresent()) {
        return obstaclesAt(
            database, held, next, stopped -> new Refutation.Unwatched(unwatched.get()));
      }
      held = attempt;
    }
  }

  /**
   * A false comparison of constants is the plainest reason. Arithmetic and aggregates come last, as
   * they may overflow for values that the atoms rule out.
   */
  private static int priority(Literal literal) {
    if (!(literal instanceof Literal.Compare compare)) {
      return literal instanceof Literal.Aggregate ? 2 : 1;
    }
    return compare.computes() ? 2 : compare.variables().isEmpty() ? 0 : 1;
  }

  /**
   * Picks the first literal that can be tried. An atom with no known argument gives way to one that
   * has some and shares a variable with it. Otherwise the explanation would start from unrelated
   * facts.
   */
  private Literal next(List<Literal> rest, Set<String> bound, Set<String> bindable) {
    for (Literal literal : rest) {
      boolean hasUnbound =
          literal.variables().stream()
              .anyMatch(v -> bindable.contains(v.name()) && !bound.contains(v.name()));
      if (hasUnbound && literal instanceof Literal.Match && !literal.negated()) {
        Optional<Literal> lead =
            rest.stream()
                .filter(other -> leads(other) && other.sharesVariableWith(literal))
                .findFirst();
        if (lead.isPresent()) {
          return lead.get();
        }
      }
      if (!hasUnbound
          || BoundVariables.assignedBy(literal, bound) != null
          || hasKnownArgument(literal, bound)) {
        return literal;
      }
      if (literal instanceof Literal.Match && !literal.negated()) {
        return rest.stream()
            .filter(other -> hasKnownArgument(other, bound) && other.sharesVariableWith(literal))
            .findFirst()
            .orElse(literal);
      }
    }
    throw new IllegalArgumentException("the goal holds, or is unsafe");
  }

  private boolean leads(Literal literal) {
    return literal instanceof Literal.Match match
        && !match.negated()
        && leading.contains(match.atom().predicate());
  }

  private static boolean hasKnownArgument(Literal literal, Set<String> bound) {
    return literal instanceof Literal.Match
        && !literal.negated()
        && literal.leaves().stream().anyMatch(leaf -> BoundVariables.isKnown(leaf, bound));
  }

  /**
   * Returns the second half of a {@code not A for d}, if the literal is one and that half fails.
   */
  private static Optional<Atom> unwatched(Database database, Goal goal, Literal literal) {
    return goal.matches().stream()
        .filter(match -> match.isImplied() && match.span().equals(literal.span()))
        .map(Literal.Match::atom)
        .filter(atom -> !database.prepare(Goal.of(atom), List.of()).holds())
        .findFirst();
  }

  private Refutation obstaclesAt(
      Database database, Goal held, Literal literal, Function<Literal, Refutation.Cause> cause) {
    // Partial answers that agree on the literal's variables fail for one reason.
    List<String> variables = BoundVariables.boundVariables(held);
    List<String> relevant =
        literal.variables().stream()
            .map(Term.Variable::name)
            .filter(variables::contains)
            .distinct()
            .toList();
    List<List<Constant>> partial = database.prepare(held, relevant).answers(List.of());
    List<Refutation.Obstacle> obstacles = new ArrayList<>();
    for (List<Constant> answer :
        partial.subList(0, Math.min(partial.size(), PARTIAL_ANSWERS_SHOWN))) {
      Substitution bindings = Substitution.of(relevant, answer);
      Goal witness = held.map(bindings::apply);
      List<String> others = BoundVariables.boundVariables(witness);
      List<Constant> example = requireNonNull(database.prepare(witness, others).least(List.of()));
      Literal stopped = literal.map(bindings::apply);
      List<Literal> before = Substitution.of(others, example).apply(witness.literals());

      Goal tried =
          new Goal(Stream.concat(before.stream(), Stream.of(stopped)).toList(), held.span());
      obstacles.add(
          new Refutation.Obstacle(
              before,
              stopped,
              cause.apply(stopped),
              tried.aggregates().stream().map(each -> Breakdown.of(database, each)).toList()));
    }
    return new Refutation(obstacles, partial.size() - obstacles.size());
  }

  private Refutation.Cause cause(Database database, Literal literal) {
    if (!(literal instanceof Literal.Match match)) {
      return new Refutation.False();
    }
    if (match.negated()) {
      return new Refutation.Present(Prover.prove(database, Goal.of(match.atom())).get(0));
    }
    Database owner = database.ownerOf(match.atom().predicate());
    if (match.atom().predicate().isHidden()) {
      return causeOverTime(owner, match);
    }
    List<Rule> rules = owner.rules().rulesOf(match.atom().predicate());
    if (!rules.isEmpty() && followed.size() >= MAX_ATOMS_FOLLOWED) {
      return new Refutation.Unexplored();
    }
    if (!rules.isEmpty() && !followed.add(new Subgoal(owner, match.toString()))) {
      return new Refutation.Repeated();
    }
    List<Refutation.Attempt> attempts = new ArrayList<>();
    for (Rule rule : rules) {
      Rule written = owner.asWritten(rule);
      HeadUnifier.bodyFor(rule, match.atom())
          .ifPresent(
              body -> attempts.add(new Refutation.Attempt(written, refuteGoal(owner, body))));
    }
    return new Refutation.Absent(attempts);
  }

  /** A literal over time lacks either its atom, which is then explained, or only time. */
  private Refutation.Cause causeOverTime(Database owner, Literal.Match match) {
    Goal atom = Goal.of(match.atom().written());
    if (owner.prepare(atom, List.of()).holds()) {
      return new Refutation.Absent(List.of());
    }
    return new Refutation.Absent(
        List.of(new Refutation.Attempt(new Rule(match.atom(), atom), refuteGoal(owner, atom))));
  }
}
