package coda.analysis.model;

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
public final class ScopedUpdates {

  /** Where it is open, one way through: a first assignment, the body, and a last. */
  public record Way(Formula guard, Assignment enter, Assignment leave) {}

  private final Precision precision;
  private final AppFacts facts;
  private final FormulaFactory formulas;
  private final Map<Predicate, List<Assignment>> undisturbed = new HashMap<>();
  private final Map<Predicate, Boolean> small = new HashMap<>();

  ScopedUpdates(
      List<History.Scoped> all, Precision precision, AppFacts facts, FormulaFactory formulas) {
    this.precision = precision;
    this.facts = facts;
    this.formulas = formulas;
    all.stream()
        .filter(History.Scoped::undisturbed)
        .flatMap(scoped -> updatesOf(scoped.enter()).stream())
        .forEach(
            enter ->
                undisturbed
                    .computeIfAbsent(enter.predicate(), p -> new ArrayList<>())
                    .add(facts.assignmentOf(enter)));
  }

  private List<FactUpdate> updatesOf(History.Update update) {
    return FactUpdate.of(update, precision.maxUpdateCombinations);
  }

  List<Way> waysThrough(History.Scoped scoped) {
    List<Way> ways = new ArrayList<>();
    for (FactUpdate enter : updatesOf(scoped.enter())) {
      // The assignments are filled in only now, if no goal has needed them yet.
      facts.stated(enter.predicate());
      ways.addAll(
          scoped.undisturbed() && isSmall(enter.predicate())
              ? bitForBit(facts.assignmentOf(enter), enter.opposite())
              : byPresence(enter, facts, formulas));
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
  private List<Way> bitForBit(Assignment enter, FactUpdate opposite) {
    int[] variables = enter.variables.stream().toArray();
    List<Way> ways = new ArrayList<>();
    for (List<Boolean> values :
        CartesianProduct.of(Collections.nCopies(variables.length, List.of(false, true)))) {
      Assignment leave = new Assignment(opposite);
      Formula guard = Formula.TRUE;
      for (int i = 0; i < variables.length; i++) {
        Formula bit = facts.formulaOf(variables[i]);
        guard = formulas.and(guard, values.get(i) ? bit : formulas.not(bit));
        leave.set(variables[i], values.get(i));
      }
      ways.add(new Way(guard, enter, leave));
    }
    return ways;
  }

  /** Returns a way for when the fact was stated on entry, and one for when it was not. */
  public static List<Way> byPresence(FactUpdate enter, AppFacts facts, FormulaFactory formulas) {
    TruthBounds stated = facts.isStated(enter, formulas);
    Assignment same = facts.assignmentOf(enter);
    Assignment opposite = facts.assignmentOf(enter.opposite());
    return List.of(
        new Way(stated.may(), same, enter.tell() ? same : opposite),
        new Way(formulas.not(stated.sure()), same, enter.tell() ? opposite : same));
  }
}
