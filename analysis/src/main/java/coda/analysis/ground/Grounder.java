package coda.analysis.ground;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Effort;
import coda.analysis.logic.Formulas;
import coda.analysis.logic.Truth;
import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.syntax.Atom;
import coda.context.syntax.Binding;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the rules of one database, once, for all contexts together. A predicate that cannot
 * change is left to the Datalog engine. The others are evaluated when first needed, with a formula
 * for each cell.
 */
public final class Grounder {
  private static final long MAX_STEPS = 20_000_000;

  /** The stated facts of a database that can change. */
  public interface Varying {
    boolean varies(Predicate predicate);

    /** Returns each stated cell of a predicate that varies, with its truth. */
    Map<Cell, Truth> stated(Predicate predicate);
  }

  final Formulas formulas;
  final Database database;
  private final Varying varying;
  private final @Nullable Grounder beneath;
  private final Effort effort;
  private final Map<Predicate, List<Predicate>> varyingStrata = new HashMap<>();
  private final Map<Predicate, Table> tables = new HashMap<>();
  private final Map<List<Object>, PreparedGoal> lookups = new HashMap<>();
  private long steps;

  /** Takes the grounder of the database that this one is a layer on, if it is. */
  public Grounder(
      Database database,
      Varying varying,
      @Nullable Grounder beneath,
      Formulas formulas,
      Effort effort) {
    this.database = database;
    this.varying = varying;
    this.beneath = beneath;
    this.formulas = formulas;
    this.effort = effort;
    for (List<Predicate> stratum : database.rules().strata()) {
      Stream<Predicate> read =
          stratum.stream()
              .flatMap(p -> database.rules().rulesOf(p).stream())
              .flatMap(rule -> rule.body().predicates().stream());
      if (Stream.concat(stratum.stream(), read).anyMatch(this::varies)) {
        stratum.forEach(predicate -> varyingStrata.put(predicate, stratum));
      }
    }
  }

  private Grounder ownerOf(Predicate predicate) {
    return (beneath == null || database.ownerOf(predicate) == database) ? this : beneath;
  }

  public boolean varies(Predicate predicate) {
    Grounder owner = ownerOf(predicate);
    return owner.varyingStrata.containsKey(predicate) || owner.varying.varies(predicate);
  }

  /** Returns where a goal holds. A splice in it stands for any value. */
  public Truth truthOf(Goal goal) {
    boolean computed =
        goal.literals().stream()
            .flatMap(literal -> literal.leaves().stream())
            .anyMatch(Term.Splice.class::isInstance);
    if (!computed && goal.predicates().stream().noneMatch(this::varies)) {
      return database.prepare(goal, List.of()).holds() ? Truth.TRUE : Truth.FALSE;
    }
    goal.predicates().stream().filter(this::varies).forEach(read -> ownerOf(read).table(read));
    effort.doing(() -> "evaluating the goal at " + goal.span() + " for all contexts");
    return join(goal, List.of(), null).solve(null).getOrDefault(List.of(), Truth.FALSE);
  }

  /** Returns each cell of a predicate that can hold, with its truth. */
  public Map<Cell, Truth> cellsOf(Predicate predicate) {
    Map<Cell, Truth> cells = new LinkedHashMap<>();
    rows(predicate, List.of(), List.of())
        .forEach(row -> cells.put(new Cell(predicate, row.values), row.truth));
    return cells;
  }

  /** Tells whether a goal has needed a predicate that varies. */
  public boolean hasEvaluated(Predicate predicate) {
    return ownerOf(predicate).tables.containsKey(predicate);
  }

  Join join(Goal body, List<Term> results, Literal.@Nullable Match first) {
    return new Join(formulas, this::rows, this::step, body, results, first);
  }

  private void step() {
    effort.tick();
    effort.count(++steps, MAX_STEPS, "step");
  }

  private List<Table.Row> rows(Predicate predicate, List<Integer> columns, List<Object> key) {
    if (varies(predicate)) {
      return ownerOf(predicate).table(predicate).candidates(columns, key);
    }
    return lookups
        .computeIfAbsent(List.of(predicate, columns), k -> lookup(predicate, columns))
        .answers(key.stream().map(Constant.class::cast).toList())
        .stream()
        .map(values -> new Table.Row(List.copyOf(values), Truth.TRUE))
        .toList();
  }

  private PreparedGoal lookup(Predicate predicate, List<Integer> columns) {
    Atom any = Atom.any(predicate, Span.startOf(new Source("", "")));
    List<Literal> literals = new ArrayList<>();
    for (int column : columns) {
      literals.add(
          new Literal.Compare(
              Literal.Comparison.EQUAL,
              any.arguments().get(column),
              new Term.Splice(literals.size(), any.span()),
              false));
    }
    literals.add(new Literal.Match(any, false));
    return database.prepare(new Goal(literals, any.span()), Binding.boundVariables(Goal.of(any)));
  }

  private Table table(Predicate predicate) {
    if (!tables.containsKey(predicate)) {
      List<Predicate> stratum = varyingStrata.getOrDefault(predicate, List.of(predicate));
      stratum.forEach(member -> tables.put(member, new Table()));
      List<Rule> rules =
          stratum.stream().flatMap(member -> database.rules().rulesOf(member).stream()).toList();
      rules.stream()
          .flatMap(rule -> rule.body().predicates().stream())
          .filter(this::varies)
          .forEach(read -> ownerOf(read).table(read));
      effort.doing(() -> "evaluating the rules of " + predicate + " for all contexts");
      new Fixpoint(this, stratum, rules, tables).run();
    }
    return requireNonNull(tables.get(predicate));
  }

  Map<Cell, Truth> stated(Predicate predicate) {
    if (varying.varies(predicate)) {
      return varying.stated(predicate);
    }
    Map<Cell, Truth> cells = new LinkedHashMap<>();
    database.statedFacts(predicate).forEach(fact -> cells.put(Cell.of(fact), Truth.TRUE));
    return cells;
  }
}
