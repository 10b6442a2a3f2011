package coda.vm.runtime;

import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.explain.ExplanationSummary;
import coda.context.explain.Proof;
import coda.context.explain.Prover;
import coda.context.host.HostContext;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** Watches a host's policies as it runs, and finds the outputs that have a part in a breach. */
final class PolicyMonitor {
  /**
   * One answer of a policy.
   *
   * @param outputs those that it rests on. There are none if the host's own facts break it.
   */
  record Breach(Goal policy, String reason, Set<Fact> outputs) {}

  private record Watched(Goal policy, List<String> variables, PreparedGoal answers) {}

  /** A predicate, and whether more of its facts make the goal above it more true. */
  private record Occurrence(Predicate predicate, boolean isPositive) {}

  private final HostContext host;
  private final Database database;
  private final Map<Predicate, List<Watched>> readers = new HashMap<>();

  /** The policies that something has changed under, since they were last found to hold. */
  private final Set<Watched> unchecked = new LinkedHashSet<>();

  PolicyMonitor(HostContext host) {
    this.host = host;
    this.database = host.database();
    for (Goal policy : host.policies()) {
      List<String> variables = BoundVariables.boundVariables(policy.withNamedWildcards());
      Watched watched =
          new Watched(policy, variables, database.watch(policy.withNamedWildcards(), variables));
      database
          .rules()
          .beneath(policy.predicates())
          .forEach(read -> readers.computeIfAbsent(read, key -> new ArrayList<>()).add(watched));
    }
  }

  /** Tells whether some policy depends on a predicate. */
  boolean reads(Predicate predicate) {
    return readers.containsKey(predicate);
  }

  void changed(Set<Predicate> predicates) {
    predicates.forEach(each -> unchecked.addAll(readers.getOrDefault(each, List.of())));
  }

  /** Returns the present breaches of the policies that have not been checked since they changed. */
  List<Breach> check() {
    if (unchecked.isEmpty()) {
      return List.of();
    }
    List<Breach> breaches = new ArrayList<>();
    for (Watched watched : List.copyOf(unchecked)) {
      List<Breach> found = breachesOf(watched);
      if (found.stream().allMatch(breach -> breach.outputs.isEmpty())) {
        unchecked.remove(watched);
      }
      breaches.addAll(found);
    }
    return breaches;
  }

  private List<Breach> breachesOf(Watched watched) {
    try {
      return watched.answers.answers(List.of()).stream().map(row -> breach(watched, row)).toList();
    } catch (DiagnosticException ruleFails) {
      // A policy that cannot be checked counts as broken.
      Set<Fact> outputs = new HashSet<>();
      watched.policy.literals().forEach(literal -> addPossibleCauses(literal, outputs));
      return List.of(new Breach(watched.policy, ruleFails.diagnostics().get(0).message(), outputs));
    }
  }

  private Breach breach(Watched watched, List<Constant> answer) {
    Goal instance =
        watched
            .policy
            .withNamedWildcards()
            .map(
                leaf ->
                    leaf instanceof Term.Variable variable
                        ? new Term.Value(
                            answer.get(watched.variables.indexOf(variable.name())), leaf.span())
                        : leaf);
    List<Proof> proofs = Prover.prove(database, instance);
    Set<Fact> outputs = new HashSet<>();
    Set<Proof> visited = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Queue<Proof> pending = new ArrayDeque<>(proofs); !pending.isEmpty(); ) {
      Proof proof = pending.remove();
      if (proof.rule() == null) {
        addPossibleCauses(proof.literal(), outputs);
      } else if (visited.add(proof)) {
        pending.addAll(proof.premises());
      }
    }
    return new Breach(watched.policy, ExplanationSummary.of(proofs), outputs);
  }

  /**
   * Adds the outputs that may make a literal true: those that match an atom under an even number of
   * negations, or under an aggregate.
   */
  private void addPossibleCauses(Literal literal, Set<Fact> outputs) {
    addPossibleCauses(literal, true, new HashSet<>(), outputs);
  }

  private void addPossibleCauses(
      Literal literal, boolean isPositive, Set<Occurrence> visited, Set<Fact> outputs) {
    if (literal instanceof Literal.Aggregate aggregate) {
      for (Literal.Match match : aggregate.body().matches()) {
        addPossibleCauses(match, true, visited, outputs);
        addPossibleCauses(match, false, visited, outputs);
      }
    } else if (literal instanceof Literal.Match match) {
      Atom atom = match.atom();
      boolean supports = isPositive != match.negated();
      if (supports && host.outputs().contains(atom.predicate())) {
        outputs.addAll(database.statedFacts(atom.predicate(), atom.constants()));
      } else if (visited.add(new Occurrence(atom.predicate(), supports))) {
        for (Rule rule : database.rules().rulesOf(atom.predicate())) {
          rule.body()
              .literals()
              .forEach(each -> addPossibleCauses(each, supports, visited, outputs));
        }
      }
    }
  }
}
