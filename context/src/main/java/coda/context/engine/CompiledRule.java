package coda.context.engine;

import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A rule with its join plans. For {@code path(X, Z) :- path(X, Y), edge(Y, Z)} they are:
 *
 * <ul>
 *   <li>the full plan, which solves the whole body;
 *   <li>for each atom of the body, two delta plans. They start from one row of {@code path} or
 *       {@code edge} that was added or removed, and solve the rest;
 *   <li>the support plan, which starts from a fact {@code path(a, c)} and asks whether the body
 *       still derives it.
 * </ul>
 */
final class CompiledRule {
  final Rule source;
  final Relation head;
  final List<Premise> premises = new ArrayList<>();
  final List<AggregatePremise> aggregates = new ArrayList<>(0);
  private final JoinPlan fullPlan;
  private final JoinPlan supportPlan;
  private final JoinPlan.Sink sink;

  /**
   * An atom of the body, with its delta plans.
   *
   * @param input null if the atom reads the rule's own stratum
   * @param deltaPlan takes a row that has made the literal true, and finds the facts that now
   *     follow
   * @param deletionPlan takes a row that has made the literal false, and finds a superset of the
   *     facts that followed from it
   */
  record Premise(
      Atom atom,
      Relation relation,
      @Nullable StratumInput input,
      boolean negated,
      JoinPlan deltaPlan,
      JoinPlan deletionPlan) {}

  /** An aggregate of the body. Both plans take the inputs of a group whose value has changed. */
  record AggregatePremise(AggregateView view, JoinPlan deltaPlan, JoinPlan deletionPlan) {}

  CompiledRule(Rule rule, Stratum stratum, JoinPlanner.Scope scope) {
    this.source = rule;
    this.head = scope.relations().apply(rule.head().predicate());
    boolean goesOn = head.needsEverySolution() && !BodyFactoring.isTest(rule.head());
    this.sink =
        tuple -> {
          stratum.addDerived(head, tuple, rule);
          return goesOn;
        };
    List<Literal> body = rule.body().literals();
    List<Term> results = rule.head().arguments();
    this.fullPlan = new JoinPlan(scope, RowVisibility.CURRENT, List.of(), () -> body, results);
    this.supportPlan =
        new JoinPlan(scope, RowVisibility.belowRankIn(stratum), results, () -> body, List.of());
    Set<String> bound = new HashSet<>(BoundVariables.boundVariables(rule.body()));
    scope
        .views()
        .forEach(
            (aggregate, view) ->
                aggregates.add(
                    new AggregatePremise(
                        view,
                        new JoinPlan(
                            scope, RowVisibility.CURRENT, aggregate.inputs(), () -> body, results),
                        new JoinPlan(
                            scope,
                            RowVisibility.oldAndNewIn(stratum),
                            aggregate.inputs(),
                            () -> body,
                            results))));
    for (Literal.Match match : rule.body().ownMatches()) {
      Predicate predicate = match.atom().predicate();
      // Removing one row need not make a negation true, so a negation stays in the body.
      Supplier<List<Literal>> rest = () -> match.negated() ? body : without(body, match);
      List<Term> seed =
          match
              .atom()
              .map(t -> BoundVariables.isKnown(t, bound) ? t : new Term.Wildcard(t.span()))
              .arguments();
      premises.add(
          new Premise(
              match.atom(),
              scope.relations().apply(predicate),
              stratum.inputs.get(predicate),
              match.negated(),
              new JoinPlan(scope, RowVisibility.CURRENT, seed, rest, results),
              new JoinPlan(scope, RowVisibility.oldAndNewIn(stratum), seed, rest, results)));
    }
  }

  private static List<Literal> without(List<Literal> body, Literal literal) {
    List<Literal> rest = new ArrayList<>(body);
    rest.remove(literal);
    return rest;
  }

  void deriveAll() {
    fullPlan.run(new int[0], sink);
  }

  /** Derives what follows from some new rows of the rule's own stratum. */
  void deriveFrom(Relation relation, int from, int to) {
    for (Premise premise : premises) {
      if (premise.relation == relation) {
        premise.deltaPlan.runEach(relation, from, to, sink);
      }
    }
  }

  /** Finds a superset of the facts that the changes to the inputs have cost a derivation. */
  void findAffected(JoinPlan.Sink affected) {
    for (int i = 0; i < aggregates.size(); i++) {
      AggregatePremise premise = aggregates.get(i);
      premise.deletionPlan.runEach(premise.view.changed, 0, premise.view.changed.size(), affected);
    }
    for (int i = 0; i < premises.size(); i++) {
      Premise premise = premises.get(i);
      if (premise.input != null) {
        RowSet disabling = premise.negated ? premise.input.added : premise.input.removed;
        premise.deletionPlan.runEach(disabling, 0, disabling.size(), affected);
      }
    }
  }

  /** Derives what follows from the changes to the stratum's inputs. */
  void deriveFromChanges() {
    for (AggregatePremise premise : aggregates) {
      premise.deltaPlan.runEach(premise.view.changed, 0, premise.view.changed.size(), sink);
    }
    for (Premise premise : premises) {
      if (premise.input != null) {
        RowSet enabling = premise.negated ? premise.input.removed : premise.input.added;
        premise.deltaPlan.runEach(enabling, 0, enabling.size(), sink);
      }
    }
  }

  /**
   * Tells whether this rule derives a tuple now. Of its own stratum, only rows below the given rank
   * may be used.
   */
  boolean supports(int[] tuple, int rank) {
    supportPlan.rankLimit = rank;
    return !supportPlan.run(tuple, found -> false);
  }
}
