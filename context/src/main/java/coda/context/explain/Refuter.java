package coda.context.explain;

import static java.util.Objects.requireNonNull;

import coda.context.engine.Database;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the literal that stops a goal, and follows it down through the rules to missing facts. */
public final class Refuter {
  private static final int PARTIAL_ANSWERS_SHOWN = 3;
  private static final int MAX_ATOMS_FOLLOWED = 200;

  private record Wanted(Database owner, String pattern) {}

  private final Set<Wanted> followed = new HashSet<>();

  private Refuter() {}

  /** Explains a safe goal that has no answer. */
  public static Refutation refute(Database database, Goal goal) {
    return new Refuter().goal(database, goal);
  }

  private Refutation goal(Database database, Goal goal) {
    List<Literal> rest = new ArrayList<>(goal.literals());
    rest.sort(Comparator.comparingInt(Refuter::urgency));
    Set<String> bindable = new HashSet<>(BoundVariables.boundVariables(goal));
    Goal held = Goal.always(goal.span());
    while (true) {
      Literal next = next(rest, new HashSet<>(BoundVariables.boundVariables(held)), bindable);
      rest.remove(next);
      List<Literal> longer = new ArrayList<>(held.literals());
      longer.add(next);
      Goal attempt = new Goal(longer, goal.span());
      if (!database.prepare(attempt, List.of()).holds()) {
        return stoppedBy(database, held, next);
      }
      held = attempt;
    }
  }

  /**
   * A false comparison of constants is the plainest reason. Arithmetic comes last, as it may
   * overflow for values that the atoms rule out.
   */
  private static int urgency(Literal literal) {
    if (!(literal instanceof Literal.Compare compare)) {
      return 1;
    }
    return compare.computes() ? 2 : compare.variables().isEmpty() ? 0 : 1;
  }

  /**
   * Picks the first literal that can be tried. An atom of which nothing is known waits for one that
   * shares a variable and holds a value that was asked about, lest it start from unrelated facts.
   */
  private static Literal next(List<Literal> rest, Set<String> bound, Set<String> bindable) {
    for (Literal literal : rest) {
      boolean waits =
          literal.variables().stream()
              .anyMatch(v -> bindable.contains(v.name()) && !bound.contains(v.name()));
      if (!waits
          || BoundVariables.assignedBy(literal, bound) != null
          || isAnchored(literal, bound)) {
        return literal;
      }
      if (literal instanceof Literal.Match && !literal.negated()) {
        return rest.stream()
            .filter(other -> isAnchored(other, bound) && other.sharesVariableWith(literal))
            .findFirst()
            .orElse(literal);
      }
    }
    throw new IllegalArgumentException("the goal holds, or is unsafe");
  }

  private static boolean isAnchored(Literal literal, Set<String> bound) {
    return literal instanceof Literal.Match
        && !literal.negated()
        && literal.leaves().stream().anyMatch(leaf -> BoundVariables.isKnown(leaf, bound));
  }

  private Refutation stoppedBy(Database database, Goal held, Literal literal) {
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
      obstacles.add(
          new Refutation.Obstacle(
              Substitution.of(others, example).apply(witness.literals()),
              stopped,
              cause(database, stopped)));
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
    List<Rule> rules = owner.rules().rulesOf(match.atom().predicate());
    if (!rules.isEmpty() && followed.size() >= MAX_ATOMS_FOLLOWED) {
      return new Refutation.Unexplored();
    }
    if (!rules.isEmpty() && !followed.add(new Wanted(owner, match.toString()))) {
      return new Refutation.Repeated();
    }
    List<Refutation.Attempt> attempts = new ArrayList<>();
    for (Rule rule : rules) {
      Rule written = owner.asWritten(rule);
      bodyFor(rule, match.atom())
          .ifPresent(body -> attempts.add(new Refutation.Attempt(written, goal(owner, body))));
    }
    return new Refutation.Absent(attempts);
  }

  /** Returns what a rule needs in order to derive an atom, unless its head cannot match. */
  static Optional<Goal> bodyFor(Rule rule, Atom wanted) {
    Substitution bindings = new Substitution(new HashMap<>());
    Map<String, Term> firstUnder = new HashMap<>();
    List<Literal> literals = new ArrayList<>(rule.body().literals());
    for (int i = 0; i < wanted.arguments().size(); i++) {
      Term given = wanted.arguments().get(i);
      Term head = bindings.apply(rule.head().arguments().get(i));
      if (given instanceof Term.Value value && head instanceof Term.Variable variable) {
        bindings.values().put(variable.name(), value.constant());
      } else if (given instanceof Term.Value value && head instanceof Term.Value fixed) {
        if (!value.constant().equals(fixed.constant())) {
          return Optional.empty();
        }
      } else if (given instanceof Term.Variable variable) {
        Term earlier = firstUnder.putIfAbsent(variable.name(), head);
        if (earlier != null) {
          literals.add(new Literal.Compare(Literal.Comparison.EQUAL, earlier, head, false));
        }
      }
    }
    for (Literal literal : bindings.apply(literals)) {
      solveCounting(literal, bindings);
    }
    return Optional.of(new Goal(bindings.apply(literals), rule.body().span()));
  }

  /**
   * A rule that counts, with {@code 5 = I + 1}, can use only {@code I = 4}; so that is the fact to
   * follow.
   */
  private static void solveCounting(Literal literal, Substitution bindings) {
    if (!(literal instanceof Literal.Compare equation)
        || equation.negated()
        || equation.comparison() != Literal.Comparison.EQUAL) {
      return;
    }
    boolean onLeft = equation.left() instanceof Term.Operation;
    if ((onLeft ? equation.left() : equation.right()) instanceof Term.Operation step
        && step.left() instanceof Term.Variable counter
        && isSmallInt(step.right())
        && isSmallInt(onLeft ? equation.right() : equation.left())
        && (step.operator() == Term.Operator.ADD || step.operator() == Term.Operator.SUBTRACT)) {
      long result = intOf(onLeft ? equation.right() : equation.left());
      bindings
          .values()
          .putIfAbsent(
              counter.name(),
              new Constant.Int(
                  step.operator() == Term.Operator.ADD
                      ? result - intOf(step.right())
                      : result + intOf(step.right())));
    }
  }

  private static boolean isSmallInt(Term term) {
    return term instanceof Term.Value value
        && value.constant() instanceof Constant.Int whole
        && whole.value() == (int) whole.value();
  }

  private static long intOf(Term term) {
    return ((Constant.Int) ((Term.Value) term).constant()).value();
  }
}
