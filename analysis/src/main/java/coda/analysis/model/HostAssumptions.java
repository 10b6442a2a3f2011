package coda.analysis.model;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.Grounder;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.context.host.HostContext;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Encodes what narrows a host's envelope: the host's constraints, and the column types that the app
 * declares. The host refuses a change that breaks either. A state is left out only if it surely
 * breaks one.
 */
record HostAssumptions(
    HostContext host, HostFacts facts, Grounder grounder, FormulaFactory formulas) {
  /**
   * Returns the constraints that bear on the host variables made so far. That may make more host
   * variables.
   */
  List<Formula> all(Collection<PredicateDeclaration> declared) {
    List<Formula> constraints = new ArrayList<>();
    Map<Goal, Set<Predicate>> waiting = new LinkedHashMap<>();
    host.constraints()
        .assumed()
        .forEach(goal -> waiting.put(goal, host.database().rules().beneath(goal.predicates())));
    for (int left = -1; left != waiting.size(); ) {
      left = waiting.size();
      waiting
          .entrySet()
          .removeIf(
              entry -> {
                boolean bears = !Collections.disjoint(entry.getValue(), facts.touched());
                if (bears) {
                  forbid(
                      grounder
                          .answers(entry.getKey(), List.of(), List.of())
                          .getOrDefault(List.of(), TruthBounds.FALSE)
                          .sure(),
                      constraints);
                }
                return bears;
              });
    }
    for (PredicateDeclaration declaration : declared) {
      if (grounder.hasEvaluated(declaration.predicate())) {
        grounder
            .factsOf(declaration.predicate())
            .forEach(
                (fact, truth) ->
                    forbid(mayFit(fact, declaration) ? Formula.FALSE : truth.sure(), constraints));
      }
    }
    constraints.addAll(facts.constraints);
    constraints.addAll(facts.readings.theory.close());
    return constraints;
  }

  /**
   * Each option of a disjunction is a constraint of its own, so that it ties together only its own
   * host variables.
   */
  private void forbid(Formula formula, List<Formula> constraints) {
    (formula.kind == Formula.Kind.OR ? formula.parts : List.of(formula))
        .forEach(option -> constraints.add(formulas.not(option)));
  }

  private static boolean mayFit(AbstractFact fact, PredicateDeclaration declaration) {
    return IntStream.range(0, fact.values().size())
        .allMatch(
            i ->
                ValueRegion.mayEqual(
                    fact.values().get(i), ValueRegion.of(declaration.columns().get(i))));
  }
}
