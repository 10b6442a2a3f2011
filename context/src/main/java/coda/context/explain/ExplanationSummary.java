package coda.context.explain;

import static java.util.stream.Collectors.joining;

import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Puts an explanation in one line, by naming only the facts at the bottom of it. */
public final class ExplanationSummary {
  private static final int MAX_ITEMS = 6;

  private ExplanationSummary() {}

  /** Returns, for example, "needs device(bluetooth) or device(rfid)". */
  public static String of(Refutation refutation) {
    Refutation.Obstacle first = refutation.obstacles().get(0);
    if (refutation.obstacles().size() == 1 && first.cause() instanceof Refutation.Present present) {
      return of(present.proof());
    }
    Set<String> needs = new LinkedHashSet<>();
    collectNeeds(refutation, needs);
    return "needs " + (needs.isEmpty() ? first.literal() : abridged(needs, "or"));
  }

  /** Returns, for example, "saving holds, as battery(19) and 19 &lt; 20". */
  public static String of(Proof proof) {
    if (proof.literal() instanceof Literal.Match match
        && match.negated()
        && !match.atom().predicate().isHidden()) {
      return "there is no " + match.atom();
    }
    Breakdown counted = proof.counted();
    if (counted != null && counted.size() > 0) {
      return proof.literal() + " holds, over " + waysOf(counted);
    }
    Set<String> leaves = new LinkedHashSet<>();
    if (!isOverTime(proof.literal())) {
      collectLeaves(proof.premises(), leaves, Collections.newSetFromMap(new IdentityHashMap<>()));
    }
    return proof.literal() + " holds" + (leaves.isEmpty() ? "" : ", as " + abridged(leaves, "and"));
  }

  /** Puts the proofs of a goal's literals in one line. */
  public static String of(List<Proof> proofs) {
    return proofs.isEmpty()
        ? "it always holds"
        : proofs.stream()
            .filter(proof -> !proof.literal().isImplied())
            .map(ExplanationSummary::of)
            .collect(joining("; "));
  }

  private static String waysOf(Breakdown counted) {
    List<String> ways = new ArrayList<>();
    for (Breakdown.Way way : counted.shown().subList(0, Math.min(counted.size(), MAX_ITEMS))) {
      ways.add(
          way.instance().literals().size() > 1
              ? "(" + way.instance() + ")"
              : way.instance().toString());
    }
    if (counted.size() > MAX_ITEMS) {
      ways.add(String.format(Locale.ROOT, "%,d more", counted.size() - MAX_ITEMS));
    }
    return Prose.list(ways, "and");
  }

  private static void collectNeeds(Refutation refutation, Set<String> needs) {
    for (Refutation.Obstacle obstacle : refutation.obstacles()) {
      Refutation.Cause cause = obstacle.cause();
      if (cause instanceof Refutation.Absent absent && !absent.attempts().isEmpty()) {
        absent.attempts().forEach(attempt -> collectNeeds(attempt.refutation(), needs));
      } else if (cause instanceof Refutation.Present present) {
        needs.add(obstacle.literal() + " (but " + of(present.proof()) + ")");
      } else if (cause instanceof Refutation.Unwatched) {
        needs.add(obstacle.literal() + " (but it has not been watched for that long)");
      } else if (obstacle.literal() instanceof Literal.Aggregate) {
        Constant value = obstacle.counted().get(obstacle.counted().size() - 1).value();
        needs.add(
            obstacle.literal()
                + (value == null ? " (but nothing matches)" : " (but it is " + value + ")"));
      } else if (cause instanceof Refutation.False && !obstacle.held().isEmpty()) {
        List<String> held = obstacle.held().stream().map(Object::toString).toList();
        needs.add(withVariableNames(obstacle.literal()) + " (but " + abridged(held, "and") + ")");
      } else if (!(cause instanceof Refutation.Repeated)) {
        needs.add(anonymous(obstacle.literal()).toString());
      }
    }
  }

  /**
   * Writes {@code _} for each variable that occurs once, since its name means nothing by itself.
   */
  private static Literal anonymous(Literal literal) {
    if (isOverTime(literal)) {
      // There a `_` would drop the column, which is another literal.
      return literal;
    }
    List<String> names = literal.variables().stream().map(Term.Variable::name).toList();
    return literal.map(
        leaf ->
            leaf instanceof Term.Variable v && Collections.frequency(names, v.name()) == 1
                ? new Term.Wildcard(v.span())
                : leaf);
  }

  /** Gives a comparison back the names of its variables. */
  private static Literal withVariableNames(Literal comparison) {
    return comparison.map(
        leaf -> {
          String text = leaf.span().text();
          boolean named = text.matches("\\?\\w+|\\p{Lu}\\w*");
          return named ? new Term.Variable(text, false, leaf.span()) : leaf;
        });
  }

  private static void collectLeaves(List<Proof> proofs, Set<String> leaves, Set<List<Proof>> seen) {
    if (seen.add(proofs)) {
      for (Proof proof : proofs) {
        if (proof.literal().isImplied()) {
          continue;
        }
        if (proof.premises().isEmpty() || isOverTime(proof.literal())) {
          Breakdown counted = proof.counted();
          leaves.add(
              proof.literal()
                  + ((counted == null || counted.size() == 0)
                      ? ""
                      : " (over " + waysOf(counted) + ")"));
        } else {
          collectLeaves(proof.premises(), leaves, seen);
        }
      }
    }
  }

  /** The premises of a literal over time are hidden, so in a proof it counts as a leaf. */
  private static boolean isOverTime(Literal literal) {
    return literal instanceof Literal.Match match && match.atom().predicate().isHidden();
  }

  private static String abridged(Collection<String> items, String word) {
    return Prose.abridged(items, MAX_ITEMS, word);
  }
}
