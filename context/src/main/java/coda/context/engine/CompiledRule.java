package coda.context.engine;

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

/** A rule with its plans: one for each fact that an evaluation may start from. */
final class CompiledRule {
  final Rule rule;
  final Relation head;
  final List<Premise> premises = new ArrayList<>();
  private final JoinPlan whole;
  private final JoinPlan support;
  private final JoinPlan.Sink conclude;

  /**
   * An atom of the body.
   *
   * @param input null if the atom reads the rule's own stratum
   * @param holds finds what follows now, from a row that has made the literal true
   * @param held finds at least all that followed from the literal before a row made it false
   */
  record Premise(
      Relation relation,
      @Nullable StratumInput input,
      boolean negated,
      JoinPlan holds,
      JoinPlan held) {}

  CompiledRule(Rule rule, Stratum stratum, JoinPlanner.Scope scope) {
    this.rule = rule;
    this.head = scope.relations().apply(rule.head().predicate());
    this.conclude =
        tuple -> {
          stratum.conclude(head, tuple, rule);
          return true;
        };
    List<Literal> body = rule.body().literals();
    List<Term> results = rule.head().arguments();
    this.whole = new JoinPlan(scope, RowVisibility.NOW, List.of(), () -> body, results);
    this.support =
        new JoinPlan(scope, RowVisibility.earlierIn(stratum), results, () -> body, List.of());
    Set<String> bound = new HashSet<>(BoundVariables.boundVariables(rule.body()));
    for (Literal.Match match : rule.body().matches()) {
      Predicate predicate = match.atom().predicate();
      // One row that has gone does not make a negation true, so a negation stays in the body.
      Supplier<List<Literal>> rest = () -> match.negated() ? body : without(body, match);
      List<Term> seed =
          match
              .atom()
              .map(t -> BoundVariables.isKnown(t, bound) ? t : new Term.Wildcard(t.span()))
              .arguments();
      premises.add(
          new Premise(
              scope.relations().apply(predicate),
              stratum.inputs.get(predicate),
              match.negated(),
              new JoinPlan(scope, RowVisibility.NOW, seed, rest, results),
              new JoinPlan(scope, RowVisibility.beforeOrAfterIn(stratum), seed, rest, results)));
    }
  }

  private static List<Literal> without(List<Literal> body, Literal literal) {
    List<Literal> rest = new ArrayList<>(body);
    rest.remove(literal);
    return rest;
  }

  void deriveAll() {
    whole.run(new int[0], conclude);
  }

  /** Derives what follows from some new rows of the rule's own stratum. */
  void deriveFrom(Relation relation, int from, int to) {
    for (Premise premise : premises) {
      if (premise.relation == relation) {
        premise.holds.runEach(relation, from, to, conclude);
      }
    }
  }

  /** Derives what follows from the changes to the stratum's inputs. */
  void deriveFromChanges() {
    for (Premise premise : premises) {
      if (premise.input != null) {
        RowSet helpful = premise.negated ? premise.input.gone : premise.input.came;
        premise.holds.runEach(helpful, 0, helpful.size(), conclude);
      }
    }
  }

  /** Tells whether this rule derives a tuple now, using no row of its stratum from a rank on. */
  boolean supports(int[] tuple, int rank) {
    support.rankLimit = rank;
    return !support.run(tuple, found -> false);
  }
}
