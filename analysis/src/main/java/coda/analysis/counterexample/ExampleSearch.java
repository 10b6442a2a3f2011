package coda.analysis.counterexample;

import coda.analysis.Failure;
import coda.analysis.counterexample.StateMaterializer.Freedom;
import coda.analysis.counterexample.StateMaterializer.Unknown;
import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.ValueRegion;
import coda.analysis.model.Model;
import coda.analysis.program.DispatchFailure;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.explain.ExplanationSummary;
import coda.context.explain.Prover;
import coda.context.explain.Refuter;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.HostParameter;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.support.Prose;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks for values under which some goals really do what the model says they may: all fail, or all
 * hold. For {@code T < W} and {@code T > W} it finds two equal readings.
 *
 * <p>It is a local search, as in WalkSAT. Each step changes one value at random, and is undone if
 * more goals then come out wrong. The new values are those in use, and those at and beside the
 * constants that the goals can see.
 */
final class ExampleSearch {
  private static final int MAX_STEPS = 400;
  private static final int MAX_CONSTANTS = 100;

  /** A volatile region gets at most this many facts. */
  private static final int MAX_FACTS = 4;

  private final Model model;
  private final StateMaterializer state;
  private final List<Goal> goals;
  private final boolean expected;
  private final Set<Predicate> read;
  private final List<Unknown> unknowns;

  /** The constant or region of each splice, as the columns of a fact. */
  private final AbstractFact inputs;

  private final Fact usualSplices;
  private Fact splices;

  /**
   * Searches, and leaves the databases and the examples with what it has found.
   *
   * @param inputs the constant or region of each splice; one that has none may have any value
   * @param expected whether the goals are to hold
   */
  ExampleSearch(
      Model model,
      StateMaterializer state,
      ExampleValues examples,
      List<Goal> goals,
      List<Object> inputs,
      boolean expected) {
    this.model = model;
    this.state = state;
    this.goals = goals;
    this.expected = expected;
    this.read = beneath(goals.stream().flatMap(goal -> goal.predicates().stream()).toList());
    this.unknowns =
        state.unknowns.stream().filter(each -> read.contains(each.shape.predicate())).toList();
    this.inputs = typed(inputs);
    this.usualSplices = examples.of(this.inputs);
    this.splices = usualSplices;
    if (mistakes() > 0) {
      walk();
      undoNeedlessChanges();
    }
    if (!splices.equals(usualSplices)) {
      examples.choose(this.inputs, List.of(splices));
    }
    unknowns.stream()
        .filter(each -> !each.facts().equals(each.usual))
        .forEach(each -> examples.choose(each.shape, each.facts()));
  }

  private Database database() {
    return model.context().linked;
  }

  private Set<Predicate> beneath(List<Predicate> predicates) {
    return model.input().host().database().rules().beneath(database().rules().beneath(predicates));
  }

  /** Gives each splice of which nothing is known the type of a column that it stands in. */
  private AbstractFact typed(List<Object> known) {
    List<Object> values = new ArrayList<>(known);
    for (Literal literal : goals.stream().flatMap(goal -> goal.literals().stream()).toList()) {
      List<Term> leaves = literal.leaves();
      for (int i = 0; i < leaves.size(); i++) {
        if (leaves.get(i) instanceof Term.Splice splice) {
          while (values.size() <= splice.index()) {
            values.add(ValueRegion.ANY);
          }
          if (literal instanceof Literal.Match match
              && values.get(splice.index()).equals(ValueRegion.ANY)) {
            values.set(
                splice.index(),
                ValueRegion.of(model.input().columnsOf(match.atom().predicate()).get(i)));
          }
        }
      }
    }
    return new AbstractFact(new Predicate("$", values.size()), values);
  }

  /** Returns a goal with a constant for each splice. The constant keeps the splice's place. */
  Goal instance(Goal goal) {
    return goal.map(
        leaf ->
            leaf instanceof Term.Splice splice
                ? new Term.Value(
                    splices.values().get(splice.index()), splice.isFloat(), leaf.span())
                : leaf);
  }

  /** Counts the goals that do not come out as expected. */
  private long mistakes() {
    return goals.stream().filter(goal -> !isAsExpected(goal)).count();
  }

  private boolean isAsExpected(Goal goal) {
    try {
      return database().prepare(instance(goal), List.of()).holds() == expected;
    } catch (DiagnosticException overflow) {
      return false;
    }
  }

  private void walk() {
    Random random = new Random(0);
    List<Constant> constants = constants();
    long fewest = mistakes();
    boolean canChange = !unknowns.isEmpty() || !inputs.isGround();
    for (int step = 0; step < MAX_STEPS && fewest > 0 && canChange; step++) {
      Runnable undo = change(random, constants);
      long now = mistakes();
      if (now > fewest) {
        undo.run();
      }
      fewest = Math.min(fewest, now);
    }
  }

  /** Changes one unknown or one splice, and returns what undoes that. */
  private Runnable change(Random random, List<Constant> constants) {
    int index = random.nextInt(unknowns.size() + 1);
    if (index == unknowns.size()) {
      Fact before = splices;
      splices = neighbour(inputs, before, random, constants);
      return () -> splices = before;
    }
    Unknown unknown = unknowns.get(index);
    List<Fact> before = unknown.facts();
    if (before.isEmpty()) {
      state.set(unknown, unknown.usual);
    } else if (unknown.freedom == Freedom.MAY_BE_ABSENT && random.nextBoolean()) {
      state.set(unknown, List.of());
    } else if (unknown.freedom == Freedom.MAY_BE_MANY
        && before.size() < MAX_FACTS
        && random.nextBoolean()) {
      Fact more = neighbour(unknown.shape, before.get(0), random, constants);
      state.set(unknown, Stream.concat(before.stream(), Stream.of(more)).distinct().toList());
    } else {
      state.set(unknown, List.of(neighbour(unknown.shape, before.get(0), random, constants)));
    }
    return () -> state.set(unknown, before);
  }

  /**
   * Returns a fact with another value in one column. A symbol keeps its value for the whole run.
   */
  private Fact neighbour(AbstractFact shape, Fact fact, Random random, List<Constant> constants) {
    int[] columns =
        IntStream.range(0, shape.values().size())
            .filter(i -> !ValueRegion.isSingle(shape.values().get(i)))
            .toArray();
    if (columns.length == 0) {
      return fact;
    }
    int column = columns[random.nextInt(columns.length)];
    ValueRegion region = (ValueRegion) shape.values().get(column);
    Stream<Constant> inUse =
        Stream.concat(Stream.of(splices), unknowns.stream().flatMap(each -> each.facts().stream()))
            .flatMap(each -> each.values().stream())
            .limit(MAX_CONSTANTS);
    List<Constant> options =
        Stream.concat(inUse.flatMap(ExampleSearch::around), constants.stream())
            .filter(region::contains)
            .distinct()
            .toList();
    List<Constant> values = new ArrayList<>(fact.values());
    if (!options.isEmpty()) {
      values.set(column, options.get(random.nextInt(options.size())));
    }
    return new Fact(fact.predicate(), List.copyOf(values));
  }

  /** Returns the constants of the goals, and of the rules and facts beneath them. */
  private List<Constant> constants() {
    Stream<Goal> bodies =
        read.stream()
            .flatMap(
                each ->
                    Stream.of(database(), model.input().host().database())
                        .flatMap(owner -> owner.rules().rulesOf(each).stream()))
            .map(Rule::body);
    Stream<Constant> written =
        Stream.concat(goals.stream(), bodies)
            .flatMap(goal -> goal.literals().stream())
            .flatMap(literal -> literal.leaves().stream())
            .filter(Term.Value.class::isInstance)
            .map(leaf -> ((Term.Value) leaf).constant());
    Stream<Constant> stated =
        read.stream()
            .flatMap(each -> database().ownerOf(each).statedFacts(each).stream())
            .flatMap(fact -> fact.values().stream());
    return Stream.concat(written, stated)
        .distinct()
        .limit(MAX_CONSTANTS)
        .flatMap(ExampleSearch::around)
        .toList();
  }

  private static Stream<Constant> around(Constant value) {
    return value instanceof Constant.Text text
        ? Stream.of(value, new Constant.Text(text.value() + "2"))
        : Stream.of(0, 1, -1).map(by -> Constant.of(value.toDecimal().add(BigDecimal.valueOf(by))));
  }

  /** The usual examples read best, so each comes back unless the outcome depends on it. */
  private void undoNeedlessChanges() {
    boolean found = mistakes() == 0;
    Fact changed = splices;
    splices = usualSplices;
    if (found && mistakes() > 0) {
      splices = changed;
    }
    for (Unknown unknown : unknowns) {
      List<Fact> facts = unknown.facts();
      if (!facts.equals(unknown.usual)) {
        state.set(unknown, unknown.usual);
        if (found && mistakes() > 0) {
          state.set(unknown, facts);
        }
      }
    }
  }

  /**
   * Says in one line why a goal comes out as expected, or else what the model has lost sight of.
   */
  Failure.Reason explain(Goal goal) {
    return explain(goal, database());
  }

  private Failure.Reason explain(Goal goal, Database asked) {
    Goal instance = instance(goal);
    try {
      if (asked.prepare(instance, List.of()).holds() != expected) {
        return reason(goal, "may hold or not, as it depends on " + doubts(goal));
      }
      return reason(
          instance,
          expected
              ? ExplanationSummary.of(Prover.prove(asked, instance))
              : ExplanationSummary.of(Refuter.refute(asked, instance)));
    } catch (DiagnosticException e) {
      Diagnostic cause = e.diagnostics().get(0);
      return reason(
          instance, "cannot be decided, as " + cause.message() + " (" + cause.span() + ")");
    }
  }

  /**
   * Explains a goal that fails. If it stands for the host's cases of a parameter, each of those
   * gets a reason, in the order in which they are tried.
   */
  List<Failure.Reason> explainCases(Goal goal) {
    if (!HostParameter.isReadBy(goal)) {
      return List.of(explain(goal));
    }
    Database host = model.input().host().database();
    List<Rule> cases = new ArrayList<>(host.rules().rulesOf(goal.predicates().get(0)));
    Collections.reverse(cases);
    return cases.stream()
        .limit(DispatchFailure.MAX_SHOWN)
        .map(
            each -> {
              Failure.Reason why = explain(each.body(), host);
              return new Failure.Reason(
                  why.goal(),
                  why.explanation() + " (the host's case at " + each.head().span() + ")");
            })
        .toList();
  }

  private static Failure.Reason reason(Goal goal, String explanation) {
    return new Failure.Reason(Prose.shortened(goal.toString(), 200), explanation);
  }

  private String doubts(Goal goal) {
    Set<Predicate> beneath = beneath(goal.predicates());
    List<String> open =
        Stream.concat(
                goal.literals().stream()
                    .flatMap(literal -> literal.leaves().stream())
                    .filter(Term.Splice.class::isInstance)
                    .map(Term::toString),
                unknowns.stream()
                    .map(each -> each.shape.predicate())
                    .filter(beneath::contains)
                    .map(Predicate::written)
                    .map(each -> each.applied(Collections.nCopies(each.arity(), "_"))))
            .distinct()
            .limit(3)
            .toList();
    return open.isEmpty()
        ? "how far a rule counts"
        : "the very values of " + Prose.list(open, "and");
  }
}
