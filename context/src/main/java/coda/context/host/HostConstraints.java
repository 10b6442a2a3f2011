package coda.context.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.explain.ExplanationSummary;
import coda.context.explain.Prover;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A host's integrity constraints, such as {@code :- door(open), locked}. Each is a goal that should
 * have no answer, and the verifier assumes that it has none.
 *
 * <p>A request may not break a constraint, but a device's report may. A broken constraint is not
 * assumed until the facts satisfy it again.
 */
public final class HostConstraints {
  private final Database database;
  private final List<Goal> declared;
  private final List<PreparedGoal> watched;

  /** Those of the calls that are being verified. */
  private final List<Goal> ofCalls = new ArrayList<>();

  /** The broken constraints, by their place in the list, each with what broke it. */
  private Map<Integer, Diagnostic> broken = Map.of();

  HostConstraints(Database database, List<Goal> declared) {
    this.database = database;
    this.declared = declared;
    this.watched = declared.stream().map(goal -> database.watch(goal, List.of())).toList();
  }

  /** Returns all the constraints, broken or not. */
  public List<Goal> declared() {
    return declared;
  }

  /** Returns those that the facts satisfy, which a proof may rely on. */
  public List<Goal> assumed() {
    return Stream.concat(
            IntStream.range(0, declared.size())
                .filter(i -> !broken.containsKey(i))
                .mapToObj(declared::get),
            ofCalls.stream())
        .toList();
  }

  /** Has proofs rely on some constraints of calls too, in place of any earlier ones. */
  void assumeOfCalls(List<Goal> constraints) {
    ofCalls.clear();
    ofCalls.addAll(constraints);
  }

  /** Returns a warning for each broken constraint. */
  public List<Diagnostic> broken() {
    return List.copyOf(broken.values());
  }

  /** Notes which constraints the present facts break, and tells whether that has changed. */
  boolean refresh() {
    Map<Integer, Diagnostic> now = new TreeMap<>();
    for (int i = 0; i < declared.size(); i++) {
      if (watched.get(i).holds()) {
        Diagnostic known = broken.get(i);
        now.put(i, known == null ? warning(declared.get(i)) : known);
      }
    }
    boolean changed = !now.keySet().equals(broken.keySet());
    broken = now;
    return changed;
  }

  private Diagnostic warning(Goal constraint) {
    return Diagnostic.warning(
        "broken-constraint",
        constraint.span(),
        "a device's report breaks this constraint: " + reasonFor(constraint),
        "the apps are verified without it while it is broken; if this can happen, remove it");
  }

  /**
   * Call this before a change. The result, run after it, throws {@link DiagnosticException} if the
   * change has broken a constraint, or has given a broken one a further answer.
   */
  Runnable guard() {
    Map<Integer, Set<List<Constant>>> before = new HashMap<>();
    broken.keySet().forEach(i -> before.put(i, answersOf(declared.get(i))));
    return () -> {
      DiagnosticCollector diagnostics = new DiagnosticCollector();
      for (int i = 0; i < declared.size(); i++) {
        Goal constraint = declared.get(i);
        Set<List<Constant>> alreadyBroken = before.get(i);
        if (watched.get(i).holds()
            && (alreadyBroken == null || !alreadyBroken.containsAll(answersOf(constraint)))) {
          diagnostics.error(
              "broken-constraint",
              constraint.span(),
              "the host's facts break this constraint: " + reasonFor(constraint),
              "change the facts, or the constraint");
        }
      }
      diagnostics.stopOnErrors();
    };
  }

  private Set<List<Constant>> answersOf(Goal constraint) {
    return new HashSet<>(
        database.prepare(constraint, BoundVariables.boundVariables(constraint)).answers(List.of()));
  }

  private String reasonFor(Goal constraint) {
    return ExplanationSummary.of(Prover.prove(database, constraint));
  }
}
