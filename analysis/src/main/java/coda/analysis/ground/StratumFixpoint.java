package coda.analysis.ground;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.logic.TruthBounds;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Fills the tables of one stratum by semi-naive evaluation.
 *
 * <p>In a recursion, the truth of an abstract fact is a {@linkplain
 * coda.analysis.logic.FormulaFactory#fixpoint fixpoint formula}, to which each derivation adds
 * itself. So a fact is joined once, however often its formula grows.
 */
final class StratumFixpoint {
  /**
   * A recursion whose ending test can change may count for ever. Past this many abstract facts, it
   * forgets what it computes.
   */
  private static final int MAX_COUNTED = 20_000;

  private final Grounder grounder;
  private final Set<Predicate> stratum;
  private final List<Rule> rules;
  private final Map<Predicate, GroundTable> tables;
  private final Map<AbstractFact, GroundTable.Row> rows = new HashMap<>();
  private int counted;

  StratumFixpoint(
      Grounder grounder,
      List<Predicate> stratum,
      List<Rule> rules,
      Map<Predicate, GroundTable> tables) {
    this.grounder = grounder;
    this.stratum = new LinkedHashSet<>(stratum);
    this.rules = rules;
    this.tables = tables;
  }

  void run() {
    Map<AbstractFact, List<TruthBounds>> base = new LinkedHashMap<>();
    BiConsumer<AbstractFact, TruthBounds> collect =
        (fact, truth) -> base.computeIfAbsent(fact, c -> new ArrayList<>(1)).add(truth);
    stratum.forEach(predicate -> grounder.stated(predicate).forEach(collect));
    List<Runnable> recursions = new ArrayList<>();
    for (Rule rule : rules) {
      List<Literal.Match> recursive =
          rule.body().matches().stream()
              .filter(match -> stratum.contains(match.atom().predicate()))
              .toList();
      recursive.forEach(atom -> recursions.add(fromNewRows(rule, atom)));
      if (recursive.isEmpty()) {
        grounder
            .join(rule.body(), rule.head().arguments(), null)
            .solve(null)
            .forEach(
                (values, truth) ->
                    collect.accept(new AbstractFact(rule.head().predicate(), values), truth));
      }
    }
    if (recursions.isEmpty()) {
      base.forEach(
          (fact, ways) ->
              tableOf(fact.predicate())
                  .rows
                  .add(new GroundTable.Row(fact.values(), grounder.formulas.any(ways))));
      return;
    }
    base.forEach((fact, ways) -> derive(fact, grounder.formulas.any(ways)));
    for (int known = -1; known < rows.size(); ) {
      known = rows.size();
      recursions.forEach(Runnable::run);
    }
  }

  /** Returns the step that joins the rows of one atom, each once, into a rule. */
  private Runnable fromNewRows(Rule rule, Literal.Match atom) {
    GroundJoin join = grounder.join(rule.body(), rule.head().arguments(), atom);
    List<GroundTable.Row> all = tableOf(atom.atom().predicate()).rows;
    Set<String> copied =
        rule.body().ownMatches().stream()
            .filter(match -> !match.negated())
            .flatMap(match -> match.variables().stream())
            .map(Term.Variable::name)
            .collect(Collectors.toSet());
    boolean computes =
        rule.body().literals().stream()
            .anyMatch(
                literal ->
                    literal instanceof Literal.Aggregate
                        || (literal instanceof Literal.Compare compare && compare.computes()));
    List<Integer> computed =
        IntStream.range(0, rule.head().arguments().size())
            .filter(
                i -> computes && !BoundVariables.isKnown(rule.head().arguments().get(i), copied))
            .boxed()
            .toList();
    int[] joined = {0};
    return () -> {
      List<GroundTable.Row> fresh = List.copyOf(all.subList(joined[0], all.size()));
      joined[0] = all.size();
      join.solve(fresh)
          .forEach(
              (values, truth) ->
                  deriveOrWiden(
                      new AbstractFact(rule.head().predicate(), withoutSums(values, computed)),
                      truth,
                      computed));
    };
  }

  /**
   * A sum of readings that a recursion computes could grow for ever, so only its region is kept.
   */
  private List<Object> withoutSums(List<Object> values, List<Integer> computed) {
    List<Object> kept = new ArrayList<>(values);
    computed.forEach(column -> kept.set(column, grounder.comparisons.forget(kept.get(column))));
    return kept;
  }

  private void deriveOrWiden(AbstractFact fact, TruthBounds truth, List<Integer> computed) {
    boolean mayNeverEnd =
        !computed.isEmpty() && !truth.equals(TruthBounds.TRUE) && !rows.containsKey(fact);
    if (mayNeverEnd && (truth.sure() == Formula.FALSE || ++counted > MAX_COUNTED)) {
      List<Object> values = new ArrayList<>(fact.values());
      computed.forEach(column -> values.set(column, ValueRegion.ANY));
      derive(new AbstractFact(fact.predicate(), values), truth.weakened());
    } else {
      derive(fact, truth);
    }
  }

  private void derive(AbstractFact fact, TruthBounds truth) {
    GroundTable.Row row = rows.get(fact);
    if (row == null) {
      row =
          new GroundTable.Row(
              fact.values(),
              truth.equals(TruthBounds.TRUE)
                  ? truth
                  : new TruthBounds(grounder.formulas.fixpoint(), grounder.formulas.fixpoint()));
      rows.put(fact, row);
      tableOf(fact.predicate()).rows.add(row);
    }
    if (!row.truth.equals(TruthBounds.TRUE)) {
      row.truth.sure().include(truth.sure());
      row.truth.may().include(truth.may());
      row.truth = truth.equals(TruthBounds.TRUE) ? truth : row.truth;
    }
  }

  private GroundTable tableOf(Predicate predicate) {
    return requireNonNull(tables.get(predicate));
  }
}
