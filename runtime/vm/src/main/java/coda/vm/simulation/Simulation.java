package coda.vm.simulation;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.calendar.Site;
import coda.context.explain.Explainer;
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
import coda.lang.code.Symbol;
import coda.support.Interrupts;
import coda.vm.App;
import coda.vm.Coda;
import coda.vm.Event;
import coda.vm.Host;
import coda.vm.Internals;
import coda.vm.Program;
import coda.vm.RejectedException;
import coda.vm.RunException;
import coda.vm.events.EventGenerator;
import coda.vm.json.JsonValue;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.ChangeWarnings;
import coda.vm.runtime.ContextView;
import coda.vm.runtime.HostRuntime;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A host with at most one app, and the means to look inside them and to take changes back. It
 * serves the console.
 *
 * <p>Input comes as a {@link Span}, which stands for the text from its start to the end of its
 * source. That text is parsed in place, so an error points into the line that the user wrote. Bad
 * input is a {@link DiagnosticException}.
 */
public final class Simulation {
  private final Host facade;
  private final HostRuntime host;
  private final boolean verifies;
  private @Nullable App app;
  private ContextView view;

  /**
   * Builds a host with no app.
   *
   * @param verifies whether apps are verified as they load
   * @param onHandler hears the place of each handler as it begins
   */
  public Simulation(Host.Builder builder, boolean verifies, Consumer<Span> onHandler) {
    this.facade = Internals.build(builder, onHandler);
    this.host = Internals.runtime(facade);
    this.verifies = verifies;
    this.view = new ContextView(host, null);
  }

  /** Returns what was doubtful in the host's files. */
  public List<Diagnostic> warnings() {
    return facade.warnings();
  }

  public Optional<App> app() {
    return Optional.ofNullable(app);
  }

  private Optional<AppInstance> instance() {
    return app().map(Internals::instance);
  }

  /**
   * Puts a program in place of the present app. It has yet to be started.
   *
   * @throws RejectedException unless it is viable; the present app then stays
   */
  public App load(Program program) {
    AppDefinition definition = Internals.definition(program);
    AppSnapshot next =
        instance()
            .map(old -> old.successor(definition, List.of()).fresh())
            .orElseGet(() -> AppSnapshot.initial(definition));
    App loaded =
        Internals.facade(facade, Internals.withApiExceptions(() -> host.load(next, verifies)));
    makeCurrent(loaded);
    return loaded;
  }

  /**
   * Stops the host for some time, and loads the app again on its facts, its memory and its timers.
   * No handler runs meanwhile. The result has yet to be started.
   *
   * @throws RejectedException unless the app is viable from those facts
   */
  public Optional<App> restart(Duration down) {
    Optional<AppInstance> stopped = instance();
    host.asOneChange(
        () -> {
          host.clock().jumpTo(host.clock().now() + down.toMillis());
          host.resumeMemory(host.memory().stored());
          host.refreshClockFacts();
          stopped.ifPresent(this::loadAgain);
        });
    return app();
  }

  private void loadAgain(AppInstance old) {
    try {
      AppSnapshot stored = old.successor(old.definition(), old.facts());
      AppInstance next = Internals.withApiExceptions(() -> host.load(stored, verifies));
      next.resumeTimers(old.timerMemory());
      makeCurrent(Internals.facade(facade, next));
    } catch (RuntimeException refused) {
      makeCurrent(null);
      throw refused;
    }
  }

  private void makeCurrent(@Nullable App next) {
    boolean replaced = next != app;
    app = next;
    List.copyOf(host.apps().all()).stream()
        .filter(each -> !instance().equals(Optional.of(each)))
        .forEach(AppInstance::retire);
    if (replaced) {
      view = new ContextView(host, instance().orElse(null));
    }
  }

  /**
   * Returns what puts the facts, the clock and the app back as they are now. Later checkpoints must
   * be restored first.
   */
  public Runnable checkpoint() {
    Runnable ofHost = host.checkpoint();
    App current = app;
    return () -> {
      ofHost.run();
      makeCurrent(current);
    };
  }

  /** Tells or retracts facts of the host, as one change. Returns warnings of likely slips. */
  public List<Diagnostic> changeHost(Span facts, boolean tells) {
    FactChange change = FactChange.of(goalAt(facts), tells);
    List<Diagnostic> warnings = ChangeWarnings.ofHost(host, change);
    host.change(change);
    return warnings;
  }

  /** Tells or retracts facts of the app's own, as one change. Returns warnings as well. */
  public List<Diagnostic> changeApp(Span facts, boolean tells) {
    if (app == null) {
      throw new DiagnosticException(
          Diagnostic.error(
              "no-app",
              facts,
              "no app is loaded",
              "`load` one, or leave out `app` to change the host"));
    }
    FactChange change = FactChange.of(goalAt(facts), tells);
    List<Diagnostic> warnings = ChangeWarnings.ofApp(Internals.instance(app), change);
    Internals.instance(app).change(change);
    return warnings;
  }

  /** Delivers the event that a span names, with the JSON object at the start of a text. */
  public void emit(Span event, Span text) {
    host.emit(event.text(), event, JsonValue.objectAt(text));
  }

  /**
   * Returns a test for emitted events. An event passes if it has the name in a span, and all the
   * fields of the JSON object at the start of the text, if there is one.
   */
  public java.util.function.Predicate<Event> pattern(Span event, Optional<Span> text) {
    if (!host.router().isDeclared(event.text())) {
      throw host.router().unknownEvent(event.text(), event);
    }
    Optional<JsonValue> wanted = text.map(JsonValue::objectAt);
    wanted.ifPresent(
        object ->
            object.allowing(
                requireNonNull(instance().orElseThrow().events().get(event.text()))
                    .event()
                    .type()
                    .labels()
                    .toArray(String[]::new)));
    return found ->
        found.name().equals(event.text())
            && wanted
                .map(object -> JsonValue.object(new Source("", found.json())).includes(object))
                .orElse(true);
  }

  /** Returns the names of the events that the app declares. */
  public List<String> events() {
    return instance().map(current -> List.copyOf(current.events().keySet())).orElse(List.of());
  }

  /** Returns, for each event that a program handles, what draws a command that emits it. */
  public static Map<String, Function<RandomGenerator, Optional<String>>> emissions(
      Program program) {
    AppDefinition definition = Internals.definition(program);
    EventGenerator samples = new EventGenerator(definition.compiled().source());
    Map<String, Function<RandomGenerator, Optional<String>>> draws = new LinkedHashMap<>();
    for (Symbol.Event event : definition.handledEvents()) {
      draws.put(
          event.name(),
          random -> samples.draw(event, random).map(json -> "emit " + event.name() + " " + json));
    }
    return draws;
  }

  /** Moves the clock, and runs each timer as it falls due. */
  public void advance(Duration time) {
    host.advance(time);
  }

  /** Runs each timer that fell due while the host was down, once. */
  public void runOverdue() {
    while (host.runDueTimer()) {
      Interrupts.check();
    }
  }

  public Duration clock() {
    return Duration.ofMillis(host.clock().now());
  }

  public Instant instant() {
    return host.clock().instant();
  }

  public Site site() {
    return host.site();
  }

  /** Sets the wall time and the site, and runs the timers that this makes overdue. */
  public void setClock(Instant instant, Site site) {
    host.setClock(instant, site);
    host.advance(Duration.ZERO);
  }

  public Optional<Duration> nextTimer() {
    return host.untilNextTick();
  }

  /** Returns warnings of the predicates in a goal that nothing defines. */
  public List<Diagnostic> check(Span goal) {
    return queryAt(goal).unknownPredicates(view.predicates());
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

  /** Returns a proof of each answer, or what stops the goal. */
  public String explain(Span goal) {
    Query query = queryAt(goal);
    return asking(
            query.goal(),
            question ->
                Explainer.explain(
                    question.database(), query.goal(), query.variables(), view::placesOf, question))
        .render();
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

  private Goal goalAt(Span text) {
    return GoalParser.goal(
        text.source(),
        text.start(),
        host.context()
            .scope(instance().map(current -> current.definition().context()).orElse(null)));
  }

  /** Returns all facts, stated and derived, as lines of text. */
  public String facts() {
    return view.facts();
  }

  /**
   * Returns what later tells which derived facts have come since now, each after a {@code +}, and
   * which have gone.
   */
  public Supplier<List<String>> watchDerived() {
    return view.watchDerived();
  }

  /** Returns each dispatch, with the case that it would take now. */
  public Map<Span, String> cases() {
    return view.cases();
  }

  /** Returns the goal of each case of the app's variations, and whether it has been taken. */
  public Map<Span, Boolean> coverage() {
    return instance().map(AppInstance::coverage).orElse(Map.of());
  }

  /** Returns the type of an expression in the app's scope. */
  public String typeOf(Span expression) {
    AppDefinition scope =
        instance().map(AppInstance::definition).orElseGet(() -> Internals.definition(empty()));
    return compile(expression, scope).types().get();
  }

  private static CompiledApp compile(Span expression, AppDefinition scope) {
    return Compiler.expression(scope.compiled(), expression.source(), expression.start());
  }

  /**
   * Verifies and runs an expression as one activation. Returns its value as text, unless that is
   * {@code ()}.
   *
   * @throws RejectedException if it can fail to adapt or break an invariant
   * @throws RunException on a run-time error
   */
  public Optional<String> evaluate(Span expression) {
    App scope = app == null ? facade.load(empty()) : app;
    try {
      if (app == null) {
        scope.start();
      }
      AppInstance instance = Internals.instance(scope);
      CompiledApp compiled = compile(expression, instance.definition());
      String value = Internals.withApiExceptions(() -> instance.evaluate(compiled));
      return Optional.of(value).filter(text -> !text.equals("()"));
    } finally {
      makeCurrent(app);
    }
  }

  private static Program empty() {
    return Coda.compile(new Source("<no app>", "")).orElseThrow();
  }

  /** Returns the names of the predicates, each with an opening bracket if it has columns. */
  public List<String> predicates(boolean ofAppOnly) {
    Set<Predicate> known =
        ofAppOnly
            ? instance()
                .map(current -> current.definition().context().own().keySet())
                .orElse(Set.of())
            : view.predicates();
    return known.stream()
        .map(predicate -> ClockPredicate.includes(predicate) ? predicate.unqualified() : predicate)
        .map(predicate -> predicate.name() + (predicate.arity() > 0 ? "(" : ""))
        .sorted()
        .distinct()
        .toList();
  }

  /** Returns the constants that are known in a column of a predicate. */
  public List<String> constants(String predicate, int column) {
    return new Vocabulary(host, instance().orElse(null), view)
        .constants(predicate, column).stream().map(Constant::toString).toList();
  }

  /**
   * Returns what draws a command that moves the host within its envelope, or nothing if that has no
   * members.
   */
  public Function<RandomGenerator, Optional<String>> moves() {
    return new Vocabulary(host, instance().orElse(null), view)::move;
  }
}
