package coda.context.snapshot;

import coda.context.Span;
import coda.context.engine.Database;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Rule;
import coda.context.syntax.Variability;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The goals of one function, compiled for calls. It does not change once it is built. */
public final class CallPlan {
  /** By slot. */
  final List<SnapshotTable> tables;

  final Map<Predicate, SnapshotTable> tablesByPredicate;

  /** The predicates whose change may alter what a call has derived. */
  final Set<Predicate> readByRules;

  final int derivedSlots;
  final int memoSlots;
  final long maxAnswers;
  final GivenFactCheck given;
  final CallExplainer explainer;

  /** Collects what a function asks and changes. Only the database's own thread may use it. */
  public static final class Builder {
    private final Database database;
    private final Span place;
    private final List<CallGoal> goals = new ArrayList<>();
    private final Set<Predicate> changed = new HashSet<>();
    private final List<PlanCompiler.Demand> patterns = new ArrayList<>();
    private List<PredicateDeclaration> declarations = List.of();
    private List<Variability> envelope = List.of();
    private List<CallGoal> constraints = List.of();

    /**
     * Starts a plan.
     *
     * @param database the app's
     * @param place of the function, for errors that have no better one
     */
    public Builder(Database database, Span place) {
      this.database = database;
      this.place = place;
    }

    /** Says what each call gives: the predicates, their envelope, and goals that must not hold. */
    public Builder given(
        Collection<PredicateDeclaration> declarations,
        List<Variability> envelope,
        List<Goal> constraints) {
      this.declarations = List.copyOf(declarations);
      this.envelope = List.copyOf(envelope);
      this.constraints =
          constraints.stream()
              .map(each -> goal(each, BoundVariables.boundVariables(each)))
              .toList();
      return this;
    }

    /** Adds a goal, as {@link Database#prepare} does. It can be asked once the plan is built. */
    public CallGoal goal(Goal goal, List<String> variables) {
      CallGoal added = new CallGoal(database.marked(goal), variables);
      goals.add(added);
      return added;
    }

    /** Notes that a call may tell or retract facts of a predicate. */
    public Builder changes(Predicate predicate) {
      changed.add(predicate);
      return this;
    }

    /** Does the same for a retraction by pattern, which has values in some columns. */
    public Builder retracts(Predicate predicate, List<Integer> columns) {
      patterns.add(new PlanCompiler.Demand(predicate, columns));
      return changes(predicate);
    }

    /** Compiles the goals. The builder must not be used afterwards. */
    public CallPlan build() {
      return new CallPlan(this);
    }
  }

  private CallPlan(Builder builder) {
    Database database = builder.database;
    PlanCompiler compiler =
        new PlanCompiler(
            database,
            builder.declarations.stream()
                .map(PredicateDeclaration::predicate)
                .collect(Collectors.toSet()),
            builder.changed);
    builder.goals.forEach(goal -> goal.compile(compiler));
    compiler.finish();
    for (PlanCompiler.Demand pattern : builder.patterns) {
      SnapshotTable table = compiler.tables.get(pattern.predicate());
      if (table != null) {
        table.indexOn(pattern.inputs().stream().mapToInt(Integer::intValue).sorted().toArray());
      }
    }
    this.given =
        new GivenFactCheck(
            builder.declarations,
            builder.envelope,
            builder.constraints,
            compiler::table,
            builder.place);
    this.tables = List.copyOf(compiler.tables.values());
    this.tablesByPredicate = compiler.tables;
    List<Rule> rules =
        compiler.evaluated.stream()
            .flatMap(predicate -> database.rules().rulesOf(predicate).stream())
            .toList();
    this.readByRules = new HashSet<>(compiler.evaluated);
    rules.forEach(rule -> readByRules.addAll(rule.body().predicates()));
    builder.goals.stream()
        .flatMap(each -> each.goal.aggregates().stream())
        .forEach(each -> readByRules.addAll(each.body().predicates()));
    this.derivedSlots = compiler.derivedSlots;
    this.memoSlots = compiler.memoSlots;
    this.maxAnswers = database.maxDerived();
    List<Rule> hostCases =
        tablesByPredicate.keySet().stream()
            .filter(Predicate::isParameter)
            .flatMap(each -> builder.database.ownerOf(each).rules().rulesOf(each).stream())
            .toList();
    this.explainer = new CallExplainer(tables.size(), rules, hostCases, maxAnswers);
  }
}
