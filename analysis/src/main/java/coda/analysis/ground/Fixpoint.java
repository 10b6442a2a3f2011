package coda.analysis.ground;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.logic.Truth;
import coda.context.syntax.Binding;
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
 * Fills the tables of one stratum. In a recursion, a cell's truth is a knot, to which each
 * derivation adds itself; so semi-naive evaluation visits a cell once, however often its formula
 * grows.
 */
final class Fixpoint {
  /**
   * A recursion whose ending test can change may count for ever. Past this many cells, it forgets
   * what it computes.
   */
  private static final int MAX_COUNTED = 20_000;

  private final Grounder grounder;
  private final Set<Predicate> stratum;
  private final List<Rule> rules;
  private final Map<Predicate, Table> tables;
  private final Map<Cell, Table.Row> rows = new HashMap<>();
  private int counted;

  Fixpoint(
      Grounder grounder, List<Predicate> stratum, List<Rule> rules, Map<Predicate, Table> tables) {
    this.grounder = grounder;
    this.stratum = new LinkedHashSet<>(stratum);
    this.rules = rules;
    this.tables = tables;
  }

  void run() {
    Map<Cell, List<Truth>> base = new LinkedHashMap<>();
    BiConsumer<Cell, Truth> collect =
        (cell, truth) -> base.computeIfAbsent(cell, c -> new ArrayList<>(1)).add(truth);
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
                    collect.accept(new Cell(rule.head().predicate(), values), truth));
      }
    }
    if (recursions.isEmpty()) {
      base.forEach(
          (cell, ways) ->
              tableOf(cell.predicate())
                  .rows
                  .add(new Table.Row(cell.values(), grounder.formulas.any(ways))));
      return;
    }
    base.forEach((cell, ways) -> derive(cell, grounder.formulas.any(ways)));
    for (int known = -1; known < rows.size(); ) {
      known = rows.size();
      recursions.forEach(Runnable::run);
    }
  }

  /** Returns the step that joins the rows of one atom, each once, into a rule. */
  private Runnable fromNewRows(Rule rule, Literal.Match atom) {
    Join join = grounder.join(rule.body(), rule.head().arguments(), atom);
    List<Table.Row> all = tableOf(atom.atom().predicate()).rows;
    Set<String> copied =
        rule.body().matches().stream()
            .filter(match -> !match.negated())
            .flatMap(match -> match.variables().stream())
            .map(Term.Variable::name)
            .collect(Collectors.toSet());
    boolean computes =
        rule.body().literals().stream()
            .anyMatch(literal -> literal instanceof Literal.Compare compare && compare.computes());
    List<Integer> computed =
        IntStream.range(0, rule.head().arguments().size())
            .filter(i -> computes && !Binding.isKnown(rule.head().arguments().get(i), copied))
            .boxed()
            .toList();
    int[] joined = {0};
    return () -> {
      List<Table.Row> fresh = List.copyOf(all.subList(joined[0], all.size()));
      joined[0] = all.size();
      join.solve(fresh)
          .forEach(
              (values, truth) ->
                  deriveOrWiden(new Cell(rule.head().predicate(), values), truth, computed));
    };
  }

  private void deriveOrWiden(Cell cell, Truth truth, List<Integer> computed) {
    boolean mayNeverEnd =
        !computed.isEmpty() && !truth.equals(Truth.TRUE) && !rows.containsKey(cell);
    if (mayNeverEnd && (truth.sure() == Formula.FALSE || ++counted > MAX_COUNTED)) {
      List<Object> values = new ArrayList<>(cell.values());
      computed.forEach(column -> values.set(column, Region.ANY));
      derive(new Cell(cell.predicate(), values), truth.weakened());
    } else {
      derive(cell, truth);
    }
  }

  private void derive(Cell cell, Truth truth) {
    Table.Row row = rows.get(cell);
    if (row == null) {
      row =
          new Table.Row(
              cell.values(),
              truth.equals(Truth.TRUE)
                  ? truth
                  : new Truth(grounder.formulas.knot(), grounder.formulas.knot()));
      rows.put(cell, row);
      tableOf(cell.predicate()).rows.add(row);
    }
    if (!row.truth.equals(Truth.TRUE)) {
      row.truth.sure().include(truth.sure());
      row.truth.may().include(truth.may());
      row.truth = truth.equals(Truth.TRUE) ? truth : row.truth;
    }
  }

  private Table tableOf(Predicate predicate) {
    return requireNonNull(tables.get(predicate));
  }
}
