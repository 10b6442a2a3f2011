package coda.analysis.ground;

import static java.util.Objects.requireNonNull;

import coda.analysis.linear.LinearTheory;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.logic.VerificationBudget;
import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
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
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Grounds the rules of one database: gives each abstract fact a formula that says where it holds.
 *
 * <p>Given {@code cold :- celsius(T), T < 18}, the formula of {@code cold} is that of {@code
 * celsius(0..17)}. A predicate is grounded when a goal first needs it. One that cannot change is
 * left to the Datalog engine.
 */
public final class Grounder {
  private static final long MAX_STEPS = 20_000_000;

  /** The stated facts of a database that can change. */
  public interface Varying {
    boolean varies(Predicate predicate);

    /**
     * Returns each stated abstract fact of a predicate that varies, with its truth. A value may be
     * a {@link Quantity}.
     */
    Map<AbstractFact, TruthBounds> stated(Predicate predicate);

    /**
     * Tells whether a stated abstract fact stands for at most one fact at a time, though it has
     * regions.
     */
    default boolean isExclusive(AbstractFact fact) {
      return false;
    }
  }

  /**
   * One way in which a predicate can have a fact.
   *
   * @param isSingle whether it stands for at most one fact in each state, though it may have
   *     regions
   */
  public record Instance(AbstractFact fact, Formula may, boolean isSingle) {}

  final FormulaFactory formulas;
  final QuantityComparisons comparisons;
  final Database database;
  private final Varying varying;
  private final @Nullable Grounder beneath;
  private final VerificationBudget budget;
  private final Map<Predicate, List<Predicate>> varyingStrata = new HashMap<>();
  private final Map<Predicate, GroundTable> tables = new HashMap<>();
  private final Map<List<Object>, PreparedGoal> lookups = new HashMap<>();
  private long steps;

  /** Takes the grounder of the database that this one is a layer on, if it is. */
  public Grounder(
      Database database,
      Varying varying,
      @Nullable Grounder beneath,
      FormulaFactory formulas,
      LinearTheory theory,
      VerificationBudget budget) {
    this.comparisons = new QuantityComparisons(theory);
    this.database = database;
    this.varying = varying;
    this.beneath = beneath;
    this.formulas = formulas;
    this.budget = budget;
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

  /**
   * Returns the answers that a goal can have, each with where it does.
   *
   * @param inputs the constant or region of each splice; a splice that has none stands for any
   *     value
   * @param variables those whose values make up an answer
   */
  public Map<List<Object>, TruthBounds> answers(
      Goal goal, List<Object> inputs, List<String> variables) {
    return answers(goal, inputs, variables, Set.of());
  }

  /** Returns the answers that a goal can have while some variables of stated facts are false. */
  public Map<List<Object>, TruthBounds> answers(
      Goal goal, List<Object> inputs, List<String> variables, Set<Formula> absent) {
    boolean computed =
        goal.literals().stream()
            .flatMap(literal -> literal.leaves().stream())
            .anyMatch(Term.Splice.class::isInstance);
    if (!computed && goal.predicates().stream().noneMatch(this::varies)) {
      Map<List<Object>, TruthBounds> answers = new LinkedHashMap<>();
      database
          .prepare(goal, variables)
          .answers(List.of())
          .forEach(values -> answers.put(List.copyOf(values), TruthBounds.TRUE));
      return answers;
    }
    goal.predicates().stream().filter(this::varies).forEach(read -> ownerOf(read).table(read));
    budget.startTask(() -> "evaluating the goal at " + goal.span() + " for all contexts");
    List<Term> results =
        variables.stream().<Term>map(name -> new Term.Variable(name, false, goal.span())).toList();
    Map<List<Object>, TruthBounds> answers = new LinkedHashMap<>();
    new GroundJoin(this, database.marked(goal), inputs, results, absent, null)
        .solve(null)
        .forEach(
            (values, truth) ->
                answers.merge(
                    values.stream().map(comparisons::forget).toList(), truth, this::either));
    return answers;
  }

  private TruthBounds either(TruthBounds one, TruthBounds other) {
    return formulas.any(List.of(one, other));
  }

  /** Returns each abstract fact of a predicate that can hold, with its truth. */
  public Map<AbstractFact, TruthBounds> factsOf(Predicate predicate) {
    Map<AbstractFact, TruthBounds> facts = new LinkedHashMap<>();
    rows(predicate, List.of(), List.of())
        .forEach(
            row ->
                facts.merge(
                    new AbstractFact(
                        predicate, row.values.stream().map(Quantity::pieceOf).toList()),
                    row.truth,
                    this::either));
    return facts;
  }

  /**
   * Returns the ways in which a predicate can have a fact. Unlike {@link #factsOf}, it keeps apart
   * values that lie in one region but are computed from different readings.
   */
  public List<Instance> instancesOf(Predicate predicate) {
    return rows(predicate, List.of(), List.of()).stream()
        .map(
            row ->
                new Instance(
                    new AbstractFact(
                        predicate, row.values.stream().map(Quantity::pieceOf).toList()),
                    row.truth.may(),
                    row.values.stream().allMatch(Quantity::isSingle)))
        .toList();
  }

  /** Tells whether a goal has needed a predicate that varies. */
  public boolean hasEvaluated(Predicate predicate) {
    return ownerOf(predicate).tables.containsKey(predicate);
  }

  GroundJoin join(Goal body, List<Term> results, Literal.@Nullable Match first) {
    return new GroundJoin(this, body, List.of(), results, Set.of(), first);
  }

  void step() {
    budget.tick();
    budget.count(++steps, MAX_STEPS, "step");
  }

  /** Tells whether no state has two facts within a pattern of constants and regions. */
  boolean hasAtMostOne(Predicate predicate, List<Object> pattern) {
    Grounder owner = ownerOf(predicate);
    if (!owner.database.rules().rulesOf(predicate).isEmpty()) {
      return false;
    }
    List<Integer> columns =
        IntStream.range(0, pattern.size())
            .filter(i -> pattern.get(i) instanceof Constant)
            .boxed()
            .toList();
    List<AbstractFact> overlapping =
        rows(predicate, columns, columns.stream().map(pattern::get).toList()).stream()
            .map(
                row ->
                    new AbstractFact(
                        predicate, row.values.stream().map(Quantity::pieceOf).toList()))
            .filter(
                fact ->
                    IntStream.range(0, pattern.size())
                        .allMatch(i -> ValueRegion.mayEqual(pattern.get(i), fact.values().get(i))))
            .limit(2)
            .toList();
    return overlapping.size() == 1 && owner.varying.isExclusive(overlapping.get(0));
  }

  /**
   * Returns the rows of a predicate that can have some constants in some columns, and perhaps
   * others.
   */
  List<GroundTable.Row> rows(Predicate predicate, List<Integer> columns, List<Object> key) {
    if (varies(predicate)) {
      return ownerOf(predicate).table(predicate).candidates(columns, key);
    }
    return lookups
        .computeIfAbsent(List.of(predicate, columns), k -> lookup(predicate, columns))
        .answers(key.stream().map(Constant.class::cast).toList())
        .stream()
        .map(values -> new GroundTable.Row(List.copyOf(values), TruthBounds.TRUE))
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
    return database.prepare(
        new Goal(literals, any.span()), BoundVariables.boundVariables(Goal.of(any)));
  }

  private GroundTable table(Predicate predicate) {
    if (!tables.containsKey(predicate)) {
      List<Predicate> stratum = varyingStrata.getOrDefault(predicate, List.of(predicate));
      stratum.forEach(member -> tables.put(member, new GroundTable()));
      List<Rule> rules =
          stratum.stream().flatMap(member -> database.rules().rulesOf(member).stream()).toList();
      rules.stream()
          .flatMap(rule -> rule.body().predicates().stream())
          .filter(this::varies)
          .forEach(read -> ownerOf(read).table(read));
      budget.startTask(() -> "evaluating the rules of " + predicate + " for all contexts");
      new StratumFixpoint(this, stratum, rules, tables).run();
    }
    return requireNonNull(tables.get(predicate));
  }

  Map<AbstractFact, TruthBounds> stated(Predicate predicate) {
    if (varying.varies(predicate)) {
      return varying.stated(predicate);
    }
    Map<AbstractFact, TruthBounds> facts = new LinkedHashMap<>();
    database
        .statedFacts(predicate)
        .forEach(fact -> facts.put(AbstractFact.of(fact), TruthBounds.TRUE));
    return facts;
  }
}
