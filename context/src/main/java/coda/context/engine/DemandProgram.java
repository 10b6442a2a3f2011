package coda.context.engine;

import static java.util.Objects.requireNonNull;

import coda.context.check.DependencyGraph;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The strata of the rules that {@link MagicSets} wrote for one goal. They are maintained like any
 * others, for as long as someone has that goal, and they have a limit of their own.
 *
 * <p>The answers for earlier inputs are kept, as in tabling, until they grow too many.
 */
final class DemandProgram {
  private static final long MAX_KEPT_ROWS = 2_000_000;

  final MagicSets rewriting;
  final JoinPlanner.Scope scope;
  private final Relation inputs;
  private final List<Stratum> strata = new ArrayList<>();
  private final List<Relation> derived = new ArrayList<>();

  DemandProgram(
      MagicSets rewriting, ConstantTable constants, EvaluationBudget goalBudget, long maxRows) {
    this.rewriting = rewriting;
    this.inputs = constants.register(new Relation(rewriting.inputs.arity(), constants));
    Map<Predicate, Relation> relations = new HashMap<>(rewriting.reads);
    relations.put(rewriting.inputs, inputs);
    this.scope =
        new JoinPlanner.Scope(p -> requireNonNull(relations.get(p)), constants, goalBudget);
    EvaluationBudget budget = goalBudget.separate(maxRows);
    DependencyGraph graph = new DependencyGraph(rewriting.rules);
    for (List<Predicate> predicates : graph.strata()) {
      Stratum stratum = new Stratum(budget);
      strata.add(stratum);
      for (Predicate predicate : predicates) {
        Relation relation = constants.register(new Relation(predicate.arity(), constants));
        relation.producer = stratum;
        stratum.outputs.put(predicate, relation);
        relations.put(predicate, relation);
        derived.add(relation);
      }
      for (Predicate predicate : predicates) {
        graph.rulesOf(predicate).forEach(r -> stratum.addRule(r, scope.relations(), constants));
      }
      GuardFilter.install(stratum);
    }
  }

  boolean hasAnswered(int[] given) {
    return inputs.find(given) != RowSet.NONE;
  }

  /** Derives what some inputs demand, and returns how many rows that added. */
  long answer(int[] given) {
    if (!hasAnswered(given) && rows() > Math.min(MAX_KEPT_ROWS, scope.budget().maxDerived / 2)) {
      forgetInputs();
    }
    long before = rows();
    inputs.add(given);
    derived.forEach(Stratum::refresh);
    return Math.max(0, rows() - before);
  }

  /** Forgets the inputs and their answers, and tells whether there were several. */
  boolean forgetInputs() {
    boolean several = inputs.size() > 1;
    inputs.clear();
    for (Stratum stratum : strata) {
      stratum.invalidate();
      stratum.clear();
    }
    return several;
  }

  private long rows() {
    long rows = 0;
    for (Relation relation : derived) {
      rows += relation.count();
    }
    return rows;
  }

  void close() {
    strata.forEach(Stratum::close);
  }
}
