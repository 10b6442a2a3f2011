package coda.analysis.model;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.CartesianProduct;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Assignment;
import coda.analysis.program.FactUpdate;
import coda.context.syntax.Predicate;
import coda.lang.history.History;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Encodes how a {@code with} or a {@code without} restores its fact.
 *
 * <p>What it must restore depends on the state in which it began. A Boolean program has no local
 * variables to remember that in, so the body is entered by one way for each such state.
 */
final class ScopedUpdates {

  /** Where it is open, one way through: a first assignment, the body, and a last. */
  record Way(Formula guard, Assignment enter, Assignment leave) {}

  private final AppFacts facts;
  private final FormulaFactory formulas;
  private final Map<Predicate, List<Assignment>> undisturbed = new HashMap<>();
  private final Map<Predicate, Boolean> small = new HashMap<>();

  ScopedUpdates(List<History.Scoped> all, AppFacts facts, FormulaFactory formulas) {
    this.facts = facts;
    this.formulas = formulas;
    all.stream()
        .filter(History.Scoped::undisturbed)
        .flatMap(scoped -> facts.assignmentsOf(scoped.enter()).stream())
        .forEach(
            enter ->
                undisturbed
                    .computeIfAbsent(enter.change.predicate(), p -> new ArrayList<>())
                    .add(enter));
  }

  List<Way> waysThrough(History.Scoped scoped) {
    List<Assignment> enters = facts.assignmentsOf(scoped.enter());
    List<Assignment> opposites = facts.assignmentsOf(scoped.opposite());
    List<Way> ways = new ArrayList<>();
    for (int i = 0; i < enters.size(); i++) {
      Assignment enter = enters.get(i);
      Map<AbstractFact, TruthBounds> abstractFacts = facts.stated(enter.change.predicate());
      ways.addAll(
          scoped.undisturbed() && isSmall(enter.change.predicate())
              ? bitForBit(enter, opposites.get(i))
              : byPresence(enter, opposites.get(i), abstractFacts));
    }
    ways.removeIf(way -> way.guard == Formula.FALSE);
    return ways;
  }

  /**
   * Putting back a few bits is right only if each scope inside has put back its own, so all must be
   * small.
   */
  private boolean isSmall(Predicate predicate) {
    return small.computeIfAbsent(
        predicate,
        p ->
            undisturbed.getOrDefault(p, List.of()).stream()
                .allMatch(
                    enter -> enter.variables.cardinality() <= Precision.MAX_RESTORED_VARIABLES));
  }

  /**
   * A body that leaves the predicate alone ends as it began, so nothing is lost, even of a computed
   * fact.
   */
  private List<Way> bitForBit(Assignment enter, Assignment opposite) {
    int[] variables = enter.variables.stream().toArray();
    List<Way> ways = new ArrayList<>();
    for (List<Boolean> values :
        CartesianProduct.of(Collections.nCopies(variables.length, List.of(false, true)))) {
      Assignment leave = new Assignment(opposite.change);
      Formula guard = Formula.TRUE;
      for (int i = 0; i < variables.length; i++) {
        Formula bit = facts.formulaOf(variables[i]);
        guard = formulas.and(guard, values.get(i) ? bit : formulas.not(bit));
        leave.variables.set(variables[i]);
        leave.ones.set(variables[i], values.get(i));
      }
      ways.add(new Way(guard, enter, leave));
    }
    return ways;
  }

  /** The fact may have been stated by way of any abstract fact that it may be. */
  private List<Way> byPresence(
      Assignment enter, Assignment opposite, Map<AbstractFact, TruthBounds> abstractFacts) {
    FactUpdate change = enter.change;
    Formula present =
        formulas.or(
            abstractFacts.entrySet().stream()
                .filter(fact -> change.mayRemove(fact.getKey()))
                .map(fact -> fact.getValue().may())
                .toList());
    Formula sure =
        formulas.or(
            abstractFacts.entrySet().stream()
                .filter(fact -> change.isGround() && change.surelyRemoves(fact.getKey()))
                .map(fact -> fact.getValue().sure())
                .toList());
    return List.of(
        new Way(present, enter, change.tell() ? enter : opposite),
        new Way(formulas.not(sure), enter, change.tell() ? opposite : enter));
  }
}
