package coda.context.engine;

import coda.context.syntax.Binding;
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
final class Derivation {
  final Rule rule;
  final Relation head;
  final List<Premise> premises = new ArrayList<>();
  private final Plan whole;
  private final Plan support;
  private final Plan.Sink conclude;

  /**
   * An atom of the body.
   *
   * @param input null if the atom reads the rule's own stratum
   * @param holds finds what follows now, from a row that has made the literal true
   * @param held finds at least all that followed from the literal before a row made it false
   */
  record Premise(
      Relation relation, @Nullable Input input, boolean negated, Plan holds, Plan held) {}

  Derivation(Rule rule, Stratum stratum, Planner.Scope scope) {
    this.rule = rule;
    this.head = scope.relations().apply(rule.head().predicate());
    this.conclude =
        tuple -> {
          stratum.conclude(head, tuple, rule);
          return true;
        };
    List<Literal> body = rule.body().literals();
    List<Term> results = rule.head().arguments();
    this.whole = new Plan(scope, View.NOW, List.of(), () -> body, results);
    this.support = new Plan(scope, View.earlierIn(stratum), results, () -> body, List.of());
    Set<String> bound = new HashSet<>(Binding.boundVariables(rule.body()));
    for (Literal.Match match : rule.body().matches()) {
      Predicate predicate = match.atom().predicate();
      // One row that has gone does not make a negation true, so a negation stays in the body.
      Supplier<List<Literal>> rest = () -> match.negated() ? body : without(body, match);
      List<Term> seed =
          match
              .atom()
              .map(t -> Binding.isKnown(t, bound) ? t : new Term.Wildcard(t.span()))
              .arguments();
      premises.add(
          new Premise(
              scope.relations().apply(predicate),
              stratum.inputs.get(predicate),
              match.negated(),
              new Plan(scope, View.NOW, seed, rest, results),
              new Plan(scope, View.beforeOrAfterIn(stratum), seed, rest, results)));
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
        Rows helpful = premise.negated ? premise.input.gone : premise.input.came;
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
