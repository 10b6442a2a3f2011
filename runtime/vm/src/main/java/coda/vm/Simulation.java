package coda.vm;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.context.explain.Explainer;
import coda.context.explain.ExplanationSummary;
import coda.context.explain.Refuter;
import coda.context.host.FactChange;
import coda.context.host.Query;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.context.syntax.Predicate;
import coda.lang.CompiledApp;
import coda.lang.Compiler;
import coda.lang.code.Symbol;
import coda.support.Internal;
import coda.vm.events.EventGenerator;
import coda.vm.json.JsonValue;
import coda.vm.values.Values;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A host with at most one app, and the means to look inside them and to take changes back. It
 * serves the console. A {@link Span} stands for the text from its start to the end of its source,
 * which is parsed where it is, so that errors have their place. Bad input is a {@link
 * DiagnosticException}.
 */
@Internal
public final class Simulation {
  private final Host host;
  private final boolean verifies;
  private @Nullable App app;
  private ContextView view;

  /** Takes a host with no apps, and who is to hear of each handler as it begins. */
  public Simulation(Host host, boolean verifies, Consumer<Span> ran) {
    this.host = host;
    this.verifies = verifies;
    this.view = new ContextView(host, null);
    host.oversight =
        new HostHooks() {
          @Override
          public void began(Span handler) {
            ran.accept(handler);
          }
        };
  }

  public Optional<App> app() {
    return Optional.ofNullable(app);
  }

  /**
   * Puts a program in place of the present app, unless it is rejected. It has yet to be started.
   */
  public App load(Program program) {
    App loaded = verifies ? host.load(program) : host.loadUnverified(program);
    show(loaded);
    return loaded;
  }

  /** An app that has been replaced is only set aside, since an undo may bring it back. */
  private void show(@Nullable App shown) {
    List.copyOf(host.roster.all()).forEach(host.roster::remove);
    Optional.ofNullable(shown).ifPresent(host.roster::add);
    view = shown == app ? view : new ContextView(host, shown);
    app = shown;
  }

  /**
   * Returns what puts the facts, the clock and the app back as they are now. Later checkpoints must
   * be restored first.
   */
  public Runnable checkpoint() {
    Transaction facts = host.context.database().beginJournal();
    long now = host.now;
    App shown = app;
    Runnable ofApp = shown == null ? () -> {} : shown.checkpoint();
    return () -> {
      facts.rollback();
      ofApp.run();
      host.now = now;
      show(shown);
    };
  }

  /** Tells or retracts facts of the host, as one change. Returns warnings of likely slips. */
  public List<Diagnostic> changeHost(Span facts, boolean tells) {
    FactChange batch = FactChange.of(goalAt(facts), tells);
    List<Diagnostic> warnings = ChangeWarnings.ofHost(host, batch);
    host.change(batch);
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
    FactChange batch = FactChange.of(goalAt(facts), tells);
    List<Diagnostic> warnings = ChangeWarnings.ofApp(app, batch);
    app.change(batch);
    return warnings;
  }

  /**
   * Delivers the event that a span names, whose object starts a text. Takes what checks the rest of
   * that text first.
   */
  public void emit(Span event, Span text, IntConsumer checkEnd) {
    JsonValue object = JsonValue.objectAt(text);
    checkEnd.accept(object.span().end());
    host.exclusively(() -> host.arrivals.named(event.text(), event, object).run());
  }

  /**
   * Returns what tells whether an event has the name in a span and, if an object starts a text,
   * those of its fields.
   */
  public java.util.function.Predicate<Event> pattern(
      Span event, Optional<Span> text, IntConsumer checkEnd) {
    if (!host.arrivals.isDeclared(event.text())) {
      throw host.arrivals.unknown(event.text(), event);
    }
    Optional<JsonValue> wanted = text.map(JsonValue::objectAt);
    wanted.ifPresent(
        object -> {
          checkEnd.accept(object.span().end());
          object.allowing(
              requireNonNull(app().orElseThrow().events.get(event.text()))
                  .event()
                  .type()
                  .labels()
                  .toArray(String[]::new));
        });
    return found ->
        found.name().equals(event.text())
            && wanted
                .map(object -> JsonValue.object(new Source("", found.json())).includes(object))
                .orElse(true);
  }

  /** Returns the names of the events that the app declares. */
  public List<String> events() {
    return app().map(shown -> List.copyOf(shown.events.keySet())).orElse(List.of());
  }

  /** Returns, for each event that a program handles, what draws a command that emits it. */
  public static Map<String, Function<RandomGenerator, Optional<String>>> emissions(
      Program program) {
    EventGenerator samples = new EventGenerator(program.compiled.source());
    Map<String, Function<RandomGenerator, Optional<String>>> draws = new LinkedHashMap<>();
    for (Symbol.Event event : program.handledEvents()) {
      draws.put(
          event.name(),
          random -> samples.draw(event, random).map(json -> "emit " + event.name() + " " + json));
    }
    return draws;
  }

  public void advance(Duration time) {
    host.advance(time);
  }

  public Duration clock() {
    return Duration.ofMillis(host.now);
  }

  public Optional<Duration> nextTimer() {
    return host.nextTimer();
  }

  /** Returns warnings of the predicates in a goal that nothing defines. */
  public List<Diagnostic> check(Span goal) {
    return queryAt(goal).unknownPredicates(view.predicates());
  }

  /** Returns the answers as {@code coda query} prints them. */
  public String answers(Span goal) {
    Query query = queryAt(goal);
    List<List<Constant>> rows = query.prepare(view.over(query.goal())).answers(List.of());
    return query.variables().isEmpty()
        ? !rows.isEmpty() + "\n"
        : rows.stream().map(Query::line).collect(joining());
  }

  /** Returns a proof of each answer, or what stops the goal. */
  public String explain(Span goal) {
    Query query = queryAt(goal);
    return Explainer.explain(
            view.over(query.goal()), query.goal(), query.variables(), view::placesOf)
        .render();
  }

  /** Says in one line why a goal does not hold, unless it does. */
  public Optional<String> refute(Span text) {
    Goal goal = queryAt(text).goal();
    Database database = view.over(goal);
    return database.prepare(goal, List.of()).holds()
        ? Optional.empty()
        : Optional.of(ExplanationSummary.of(Refuter.refute(database, goal)) + view.instead(goal));
  }

  private static Query queryAt(Span text) {
    return Query.checked(goalAt(text));
  }

  private static Goal goalAt(Span text) {
    return GoalParser.goal(text.source(), text.start());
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
    Map<Span, Boolean> taken = new LinkedHashMap<>();
    app()
        .map(shown -> shown.lowering)
        .ifPresent(code -> code.cases.forEach((goal, each) -> taken.put(goal, each.wasChosen())));
    return taken;
  }

  public String typeOf(Span expression) {
    return Compiler.expression(
            app().map(shown -> shown.program).orElseGet(Simulation::empty).compiled,
            expression.source(),
            expression.start())
        .types()
        .get();
  }

  /**
   * Verifies and runs an expression as one activation. Returns its value as text, unless that is
   * {@code ()}.
   *
   * @throws RejectedException if it can fail to adapt or break an invariant
   * @throws RunException on a run-time error
   */
  public Optional<String> evaluate(Span expression) {
    App scope = app == null ? host.load(empty()) : app;
    try {
      if (app == null) {
        scope.start();
      }
      CompiledApp compiled =
          Compiler.expression(scope.program.compiled, expression.source(), expression.start());
      List<String> shown = new ArrayList<>();
      host.exclusively(() -> shown.add(Values.show(scope.evaluate(compiled))));
      return shown.stream().filter(value -> !value.equals("()")).findFirst();
    } finally {
      show(app);
    }
  }

  private static Program empty() {
    return Coda.compile(new Source("<no app>", "")).orElseThrow();
  }

  /** Returns the names of the predicates, each with an opening bracket if it has columns. */
  public List<String> predicates(boolean ofAppOnly) {
    Set<Predicate> known =
        ofAppOnly
            ? app().map(shown -> shown.program.compiled.context().own().keySet()).orElse(Set.of())
            : view.predicates();
    return known.stream()
        .map(predicate -> predicate.name() + (predicate.arity() > 0 ? "(" : ""))
        .sorted()
        .distinct()
        .toList();
  }

  /** Returns the constants that are known in a column of a predicate. */
  public List<String> constants(String predicate, int column) {
    return new Vocabulary(host, app, view)
        .constants(predicate, column).stream().map(Constant::toString).toList();
  }

  /**
   * Returns what draws a command that moves the host within its envelope, or nothing if that has no
   * members.
   */
  public Function<RandomGenerator, Optional<String>> moves() {
    return new Vocabulary(host, app, view)::move;
  }
}
