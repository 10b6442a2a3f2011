package coda.context.explain;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.syntax.Aggregator;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.HostParameter;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lays out the proofs of a goal, or its refutation, as the lines of an {@link Explanation}. */
public final class Explainer {
  private static final int ANSWERS_SHOWN = 20;

  private final List<Explanation.Step> steps = new ArrayList<>();
  private final Map<Integer, Fact> statedAt = new HashMap<>();
  private final Set<String> proved = new HashSet<>();

  private final Timeline timeline;

  private final Function<Fact, String> origins;

  private Explainer(Timeline timeline, Function<Fact, String> origins) {
    this.timeline = timeline;
    this.origins = origins;
  }

  /**
   * Proves the first answers of a safe goal or, if it has none, refutes it.
   *
   * @param variables those whose values tell answers apart
   * @param places finds where some facts are stated
   * @throws DiagnosticException on overflow, or at a limit
   */
  public static Explanation explain(
      Database database,
      Goal goal,
      List<String> variables,
      Function<Set<Fact>, Map<Fact, Span>> places,
      Timeline timeline) {
    return explain(database, goal, variables, places, timeline, fact -> "stated", Set.of());
  }

  /**
   * Does the same for a call.
   *
   * @param origins says where each stated fact comes from
   * @param given the predicates from whose facts a refutation starts
   */
  public static Explanation explain(
      Database database,
      Goal goal,
      List<String> variables,
      Function<Set<Fact>, Map<Fact, Span>> places,
      Timeline timeline,
      Function<Fact, String> origins,
      Set<Predicate> given) {
    Explainer explainer = new Explainer(timeline, origins);
    List<List<Constant>> answers = database.prepare(goal, variables).answers(List.of());
    if (HostParameter.isReadBy(goal) && !answers.isEmpty()) {
      // The others are the cases that this one overrides.
      answers = answers.subList(0, 1);
    }
    if (answers.isEmpty()) {
      explainer.add(0, goal, variables.isEmpty() ? "does not hold" : "has no answer", null);
      explainer.refutation(
          database, Refuter.refute(database, goal, given), 1, goal.literals().size() == 1);
    }
    for (List<Constant> answer : answers.subList(0, Math.min(answers.size(), ANSWERS_SHOWN))) {
      Goal answered = goal.map(Substitution.of(variables, answer)::apply);
      List<Proof> proofs = Prover.prove(database, answered);
      int depth =
          proofs.stream().filter(proof -> !proof.literal().isImplied()).count() == 1 ? 0 : 1;
      if (depth == 1) {
        explainer.add(0, answered, "holds", null);
      }
      proofs.forEach(proof -> explainer.proof(database, proof, depth));
    }
    if (answers.size() > ANSWERS_SHOWN) {
      explainer.add(0, "…", Prose.count(answers.size() - ANSWERS_SHOWN, "more answer"), null);
    }
    explainer.addPlaces(places);
    return new Explanation(!answers.isEmpty(), List.copyOf(explainer.steps));
  }

  private void proof(Database database, Proof proof, int depth) {
    Rule rule = proof.rule();
    Database owner = ownerOf(database, proof.literal());
    Breakdown counted = proof.counted();
    if (counted != null) {
      add(depth, proof.literal(), counted.extent(), null);
      ways(counted, depth + 1);
    } else if (proof.literal() instanceof Literal.Match match
        && match.atom().predicate().isHidden()) {
      // The remark stands for the memory facts, and the hidden rule is not the user's.
      if (!requireNonNull(match.atom().predicate().temporal()).isMemory()) {
        add(depth, match, timeline.remarkOn(owner, match.atom()), null);
        proof.premises().forEach(premise -> proof(owner, premise, depth + 1));
      }
    } else if (rule != null && !proved.add(proof.literal().toString())) {
      add(depth, proof.literal(), "shown above", null);
    } else if (rule != null) {
      add(depth, proof.literal(), "by the rule", rule.head().span());
      proof.premises().forEach(premise -> proof(owner, premise, depth + 1));
    } else if (proof.literal() instanceof Literal.Match match && !match.negated()) {
      statedAt.put(steps.size(), match.atom().toFact());
      add(depth, match, origins.apply(match.atom().toFact()), null);
    } else {
      add(
          depth,
          proof.literal(),
          proof.literal() instanceof Literal.Match ? "no such fact" : "",
          null);
    }
  }

  /** The one literal of a goal needs no line under the goal's own, if rules explain it. */
  private void refutation(Database database, Refutation refutation, int depth, boolean wholeGoal) {
    for (Refutation.Obstacle obstacle : refutation.obstacles()) {
      if (!obstacle.held().isEmpty()) {
        add(depth, new Goal(obstacle.held(), obstacle.literal().span()), "holds, but", null);
      }
      Refutation.Cause cause = obstacle.cause();
      Database owner = ownerOf(database, obstacle.literal());
      if (cause instanceof Refutation.Present present) {
        add(depth, obstacle.literal(), "fails, because", null);
        proof(database, present.proof(), depth + 1);
      } else if (cause instanceof Refutation.Unwatched unwatched) {
        add(depth, obstacle.literal(), timeline.remarkOn(owner, unwatched.watched()), null);
      } else if (cause instanceof Refutation.Absent absent
          && obstacle.literal() instanceof Literal.Match match
          && match.atom().predicate().isHidden()) {
        add(depth, match, timeline.remarkOn(owner, match.atom()), null);
        absent
            .attempts()
            .forEach(attempt -> refutation(owner, attempt.refutation(), depth + 1, false));
      } else if (cause instanceof Refutation.Absent absent && !absent.attempts().isEmpty()) {
        if (!wholeGoal) {
          add(depth, obstacle.literal(), "no rule derives it", null);
        }
        int below = wholeGoal ? depth : depth + 1;
        for (Refutation.Attempt attempt : absent.attempts()) {
          Span written = attempt.rule().head().span().to(attempt.rule().body().span());
          add(below, written.text().replaceAll("\\s*\n\\s*", " ") + ".", "the rule", written);
          refutation(owner, attempt.refutation(), below + 1, false);
        }
      } else {
        add(depth, obstacle.literal(), remarkOn(cause), null);
      }
      for (Breakdown counted : obstacle.counted()) {
        String value = counted.value() == null ? "has no value" : "is " + counted.value();
        add(
            depth,
            counted.aggregate().expression(),
            value + (counted.size() == 0 ? ", as " : ", ") + counted.extent(),
            null);
        ways(counted, depth + 1);
      }
    }
    if (refutation.more() > 0) {
      add(
          depth,
          "…",
          Prose.count(refutation.more(), "more attempt") + " stopped at the same literal",
          null);
    }
  }

  private static Database ownerOf(Database database, Literal literal) {
    return literal instanceof Literal.Match match
        ? database.ownerOf(match.atom().predicate())
        : database;
  }

  private void ways(Breakdown counted, int depth) {
    boolean counts = counted.aggregate().function() == Aggregator.COUNT;
    for (Breakdown.Way way : counted.shown()) {
      add(depth, way.instance(), counts ? "counted" : "gives " + way.value(), null);
    }
    if (counted.size() > counted.shown().size()) {
      add(
          depth,
          "…",
          String.format(Locale.ROOT, "%,d more", counted.size() - counted.shown().size()),
          null);
    }
  }

  private static String remarkOn(Refutation.Cause cause) {
    if (cause instanceof Refutation.Absent) {
      return "missing";
    }
    if (cause instanceof Refutation.Repeated) {
      return "does not hold; see above";
    }
    return cause instanceof Refutation.False ? "false" : "does not hold; ask about it for more";
  }

  private void add(int depth, Object text, String remark, @Nullable Span place) {
    steps.add(new Explanation.Step(depth, text.toString(), remark, place));
  }

  private void addPlaces(Function<Set<Fact>, Map<Fact, Span>> places) {
    Map<Fact, Span> found =
        statedAt.isEmpty() ? Map.of() : places.apply(new HashSet<>(statedAt.values()));
    statedAt.forEach(
        (index, fact) -> {
          Explanation.Step step = steps.get(index);
          steps.set(
              index,
              new Explanation.Step(step.depth(), step.text(), step.remark(), found.get(fact)));
        });
  }
}
