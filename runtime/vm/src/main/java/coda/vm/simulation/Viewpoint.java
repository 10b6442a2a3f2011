package coda.vm.simulation;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.explain.Explainer;
import coda.context.explain.Explanation;
import coda.context.explain.ExplanationSummary;
import coda.context.explain.Refuter;
import coda.context.host.FactChange;
import coda.context.host.Query;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.context.syntax.Predicate;
import coda.context.time.Question;
import coda.lang.CompiledApp;
import coda.lang.Compiler;
import coda.support.Prose;
import coda.vm.App;
import coda.vm.Internals;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.ChangeWarnings;
import coda.vm.runtime.ContextView;
import coda.vm.runtime.HostRuntime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A simulation as one of its apps sees it, or as the host does. It answers the console's questions.
 * To an app, the name of one of its outputs means its own facts; to the host, those that any app
 * publishes.
 */
public final class Viewpoint {
  /** At most this many apps are asked to explain an output. */
  private static final int MAX_EXPLAINED = 10;

  final @Nullable AppInstance app;
  private final Simulation simulation;
  private final HostRuntime host;
  private final ContextView view;

  Viewpoint(Simulation simulation, HostRuntime host, @Nullable AppInstance app) {
    this.simulation = simulation;
    this.host = host;
    this.app = app;
    this.view = new ContextView(host, app);
  }

  /** Tells whether a predicate is the app's own. */
  public boolean owns(Predicate predicate) {
    return app != null && app.definition().context().own().containsKey(predicate);
  }

  public Set<Predicate> predicatesIn(Span goal) {
    return goalAt(goal).matches().stream()
        .map(match -> match.atom().written().predicate())
        .collect(Collectors.toSet());
  }

  /** Returns the predicates of a goal that nothing defines here. */
  public Set<Predicate> unknownIn(Span goal) {
    Set<Predicate> unknown = new HashSet<>(predicatesIn(goal));
    unknown.removeAll(view.predicates());
    return unknown;
  }

  /** Returns warnings of the predicates in a goal that nothing defines. */
  public List<Diagnostic> check(Span goal) {
    Set<Predicate> known = view.predicates();
    simulation
        .instances()
        .forEach(
            each -> known.addAll(app == null ? each.definition().context().system() : Set.of()));
    return queryAt(goal).unknownPredicates(known);
  }

  /** Tells or retracts facts of the app's own, as one change. Returns warnings of likely slips. */
  public List<Diagnostic> change(Span facts, boolean tells) {
    if (app == null) {
      throw new DiagnosticException(
          Diagnostic.error(
              "no-app",
              facts,
              "no app is loaded",
              "`load` one, or leave out `app` to change the host"));
    }
    FactChange change = FactChange.of(goalAt(facts), tells);
    List<Diagnostic> warnings = ChangeWarnings.ofApp(app, change);
    app.change(change);
    return warnings;
  }

  /** Returns the answers as {@code coda query} prints them. */
  public String answers(Span goal) {
    Query query = queryAt(goal);
    List<List<Constant>> rows =
        asking(query.goal(), question -> query.prepare(question.database()).answers(List.of()));
    return query.variables().isEmpty()
        ? !rows.isEmpty() + "\n"
        : rows.stream().map(Query::line).collect(joining());
  }

  /**
   * Returns a proof of each answer, or what stops the goal. For each output of the host that this
   * rests on, the apps then say why they publish it, or why they do not.
   */
  public String explain(Span text) {
    Explanation explanation = explanationOf(queryAt(text));
    Map<String, List<String>> publishers = new HashMap<>();
    simulation.outputs().forEach((fact, apps) -> publishers.put(fact.toString(), apps));
    return new Explanation(
            explanation.holds(), withPublishers(explanation.steps(), publishers, new HashSet<>()))
        .render();
  }

  /** Adds, below the first mention of each output, what its publishers say of it. */
  private List<Explanation.Step> withPublishers(
      List<Explanation.Step> own, Map<String, List<String>> publishers, Set<String> explained) {
    List<Explanation.Step> steps = new ArrayList<>();
    for (Explanation.Step step : own) {
      Optional<Query> output = outputIn(step);
      List<String> apps = publishers.getOrDefault(step.text(), List.of());
      steps.add(
          output.isEmpty() || apps.isEmpty()
              ? step
              : new Explanation.Step(
                  step.depth(),
                  step.text(),
                  "published by " + Prose.abridged(apps, MAX_EXPLAINED, "and"),
                  null));
      if (output.isPresent() && explained.add(step.text())) {
        for (String name :
            (apps.isEmpty() ? declaring(output.get().goal()) : apps)
                .stream().limit(MAX_EXPLAINED).toList()) {
          steps.addAll(
              simulation
                  .ofApp(name)
                  .withPublishers(
                      explanationIn(name, output.get(), step.depth() + 1), publishers, explained));
        }
      }
    }
    return steps;
  }

  private Explanation explanationOf(Query query) {
    return asking(
        query.goal(),
        question ->
            Explainer.explain(
                question.database(), query.goal(), query.variables(), view::placesOf, question));
  }

  /** Returns the atom that a step of an explanation ends in, if that is an output of the host. */
  private Optional<Query> outputIn(Explanation.Step step) {
    boolean isOutput =
        List.of("stated", "missing").contains(step.remark())
            && host.context().outputs().stream()
                .anyMatch(
                    output ->
                        step.text().equals(output.name())
                            || step.text().startsWith(output.name() + "("));
    return Optional.of(step)
        .filter(each -> isOutput)
        .map(each -> Query.of(GoalParser.goal(new Source("<output>", each.text()))))
        .filter(
            query ->
                query.goal().predicates().stream()
                    .allMatch(each -> host.context().outputs().contains(each) && !owns(each)));
  }

  private List<String> declaring(Goal output) {
    return simulation.apps().entrySet().stream()
        .filter(
            each ->
                Internals.instance(each.getValue())
                    .definition()
                    .context()
                    .outputs()
                    .containsAll(output.predicates()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private List<Explanation.Step> explanationIn(String name, Query output, int depth) {
    App.State state = requireNonNull(simulation.apps().get(name)).state();
    Explanation.Step heading =
        new Explanation.Step(
            depth,
            "in " + name,
            state == App.State.RUNNING ? "" : "which is " + state.name().toLowerCase(Locale.ROOT),
            null);
    Explanation own = simulation.ofApp(name).explanationOf(output);
    // A refutation opens with the goal, which stands above already.
    int skipped = own.holds() ? 0 : 1;
    return Stream.concat(
            Stream.of(heading),
            own.steps().stream()
                .skip(skipped)
                .map(
                    step ->
                        new Explanation.Step(
                            depth + 1 + step.depth() - skipped,
                            step.text(),
                            step.remark(),
                            step.place())))
        .toList();
  }

  /** Says in one line why a goal does not hold, unless it does. */
  public Optional<String> refute(Span text) {
    Goal goal = queryAt(text).goal();
    return asking(
        goal,
        question ->
            question.database().prepare(goal, List.of()).holds()
                ? Optional.empty()
                : Optional.of(
                    ExplanationSummary.of(Refuter.refute(question.database(), goal))
                        + view.factsInstead(goal)));
  }

  private <T> T asking(Goal goal, Function<Question, T> work) {
    try (Question question = view.question(goal)) {
      return work.apply(question);
    }
  }

  private Query queryAt(Span text) {
    return Query.checked(goalAt(text));
  }

  Goal goalAt(Span text) {
    return GoalParser.goal(
        text.source(),
        text.start(),
        host.context().scope(app == null ? null : app.definition().context()));
  }

  /** Returns the facts of the app, or of the host, stated and derived, as lines of text. */
  public String ownFacts() {
    return view.ownFacts();
  }

  Supplier<List<String>> watchDerived() {
    return view.watchDerived();
  }

  /** Returns each dispatch, with the case that it would take now. */
  public Map<Span, String> cases() {
    return view.cases();
  }

  /** Returns the type of an expression in the app's scope. */
  public String typeOf(Span expression) {
    return compile(
            expression,
            app == null ? Internals.definition(Simulation.emptyProgram()) : app.definition())
        .types()
        .get();
  }

  static CompiledApp compile(Span expression, AppDefinition scope) {
    return Compiler.expression(scope.compiled(), expression.source(), expression.start());
  }

  /** Returns the names of the predicates, each with an opening bracket if it has columns. */
  public List<String> predicates(boolean ofAppOnly) {
    return view.predicates().stream()
        .filter(predicate -> !ofAppOnly || owns(predicate))
        .map(predicate -> ClockPredicate.includes(predicate) ? predicate.unqualified() : predicate)
        .map(predicate -> predicate.name() + (predicate.arity() > 0 ? "(" : ""))
        .sorted()
        .distinct()
        .toList();
  }

  /** Returns the constants that are known in a column of a predicate. */
  public List<String> constants(String predicate, int column) {
    return vocabulary().constants(predicate, column).stream().map(Constant::toString).toList();
  }

  Vocabulary vocabulary() {
    return new Vocabulary(host, app, view, simulation.instances());
  }
}
