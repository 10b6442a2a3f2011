package coda.vm.simulation;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.calendar.Site;
import coda.context.host.FactChange;
import coda.context.syntax.Atom;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.lang.CompiledApp;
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
import coda.vm.runtime.AppState;
import coda.vm.runtime.ChangeWarnings;
import coda.vm.runtime.HostRuntime;
import coda.vm.runtime.JsonCall;
import coda.vm.runtime.NotViableException;
import coda.vm.runtime.StartingFacts;
import coda.vm.runtime.VerificationStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * A host with its apps, and the means to take changes back. It serves the console, whose questions
 * go to a {@link Viewpoint}.
 *
 * <p>Input comes as a {@link Span}, which stands for the text from its start to the end of its
 * source. That text is parsed in place, so an error points into the line that the user wrote. Bad
 * input is a {@link DiagnosticException}.
 */
public final class Simulation {
  /** An app, with the file that its verdicts are to name. */
  private record Loaded(AppInstance app, String file, Viewpoint viewpoint) {}

  private final Host facade;
  private final HostRuntime host;
  private final boolean verifies;
  private final Viewpoint ofHost;
  private final NavigableMap<String, Loaded> loaded = new TreeMap<>();

  /**
   * Builds a host with no app.
   *
   * @param verifies whether apps are verified as they load
   * @param onHandler hears the place of each handler as it begins
   */
  public Simulation(Host.Builder builder, boolean verifies, Consumer<Span> onHandler) {
    this(Internals.build(builder, onHandler), verifies);
  }

  /** Takes a host with no app. */
  public Simulation(Host facade, boolean verifies) {
    this.facade = facade;
    this.host = Internals.runtime(facade);
    this.verifies = verifies;
    this.ofHost = new Viewpoint(this, host, null);
  }

  /** Returns what was doubtful in the host's files. */
  public List<Diagnostic> warnings() {
    return facade.warnings();
  }

  // Apps

  /** Returns the apps by name. */
  public NavigableMap<String, App> apps() {
    NavigableMap<String, App> apps = new TreeMap<>();
    loaded.forEach((name, each) -> apps.put(name, Internals.facade(facade, each.app)));
    return apps;
  }

  List<AppInstance> instances() {
    return loaded.values().stream().map(Loaded::app).toList();
  }

  /** Returns the latest verdict on an app, which names it by its file. */
  public Verdict verdictOn(String name) {
    Loaded app = requireNonNull(loaded.get(name));
    return naming(app.file, app.app.verification().verdict());
  }

  private static Verdict naming(String file, Verdict verdict) {
    return new Verdict(
        file,
        verdict.host(),
        verdict.failures(),
        verdict.warnings(),
        verdict.proved(),
        verdict.calls());
  }

  /**
   * Loads programs by name, from their first facts, each in place of any app of that name. They
   * have yet to be {@linkplain #start started}.
   *
   * @return the warnings of their verdicts
   * @throws RejectedException unless they are viable, also beside the others; nothing has changed
   *     then
   */
  public List<Diagnostic> deploy(Map<String, Program> programs) {
    return deploy(programs, false);
  }

  /**
   * Does as {@link #deploy(Map)}. With {@code keepsState}, a replacement goes on from the old
   * version's facts, timers and prepared functions, as on a host.
   */
  public List<Diagnostic> deploy(Map<String, Program> programs, boolean keepsState) {
    Map<AppSnapshot, String> files = new LinkedHashMap<>();
    programs.forEach(
        (name, program) -> {
          Loaded old = loaded.get(name);
          AppDefinition definition =
              Internals.definition(program)
                  .named(name)
                  .withCalls(
                      old != null && keepsState ? old.app.definition().callNames() : List.of());
          files.put(
              old == null
                  ? AppSnapshot.initial(definition)
                  : keepsState
                      ? old.app.successor(
                          definition, StartingFacts.after(old.app, definition).facts())
                      : old.app.successor(definition, List.of()).fresh(),
              program.name());
        });
    host.asOneChange(keepsState ? () -> loadWithOldTimers(files) : () -> load(files));
    return programs.keySet().stream().flatMap(name -> verdictOn(name).warnings().stream()).toList();
  }

  private void loadWithOldTimers(Map<AppSnapshot, String> files) {
    Map<String, Loaded> before = Map.copyOf(loaded);
    load(files);
    before.forEach(
        (name, old) -> {
          AppInstance app = requireNonNull(loaded.get(name)).app;
          if (app != old.app) {
            app.resumeTimers(old.app.timerMemory());
          }
        });
  }

  private void load(Map<AppSnapshot, String> files) {
    List<AppSnapshot> apps = List.copyOf(files.keySet());
    List<Verdict> verdicts =
        verifies
            ? host.verifyTogether(apps)
            : apps.stream().map(app -> host.verifier().waive(app.definition())).toList();
    for (int i = 0; i < apps.size(); i++) {
      if (!verdicts.get(i).isViable()) {
        throw Internals.rejection(naming(requireNonNull(files.get(apps.get(i))), verdicts.get(i)));
      }
    }
    for (int i = 0; i < apps.size(); i++) {
      AppSnapshot snapshot = apps.get(i);
      AppInstance app =
          verifies
              ? host.admit(snapshot, new VerificationStatus.Finished(verdicts.get(i)))
              : host.load(snapshot, false);
      loaded.put(
          app.definition().name(),
          new Loaded(app, requireNonNull(files.get(snapshot)), new Viewpoint(this, host, app)));
    }
  }

  /** Starts the apps that wait for it, each in its turn, and reports each start that fails. */
  public void start(Consumer<Diagnostic> onError) {
    startAfter(() -> {}, onError);
  }

  private void startAfter(Runnable preparation, Consumer<Diagnostic> onError) {
    List<AppInstance> starting = new ArrayList<>();
    host.asOneChange(
        () -> {
          preparation.run();
          instances().stream().filter(app -> app.state() == AppState.LOADED).forEach(starting::add);
          starting.forEach(app -> Internals.facade(facade, app).start());
        });
    starting.forEach(
        app ->
            app.startFailure()
                .ifPresent(failure -> onError.accept(failure.error().diagnostics().get(0))));
  }

  /** Takes some apps away, as one change. */
  public void unload(Collection<String> names) {
    host.asOneChange(() -> names.forEach(name -> requireNonNull(loaded.remove(name)).app.retire()));
  }

  /**
   * Stops the host for some time, and starts the apps again on their facts, memories and timers. No
   * handler runs meanwhile.
   *
   * @param facts a change of the host while it is down, as for {@link #pretend}
   * @param onError takes the error of each start that fails
   * @throws RejectedException unless the apps are viable from those facts
   */
  public void restart(
      Duration down,
      Optional<Span> facts,
      Consumer<Diagnostic> onWarning,
      Consumer<Diagnostic> onError) {
    startAfter(
        () -> {
          host.clock().jumpTo(host.clock().now() + down.toMillis());
          facts.ifPresent(change -> pretend(change).forEach(onWarning));
          host.resumeMemory(host.memory().stored());
          host.refreshClockFacts();

          Map<AppSnapshot, String> files = new LinkedHashMap<>();
          loaded
              .values()
              .forEach(
                  old ->
                      files.put(
                          old.app.successor(old.app.definition(), old.app.facts()), old.file));
          loadWithOldTimers(files);
        },
        onError);
  }

  /**
   * Returns what puts the facts, the clock and the apps back as they are now. Later checkpoints
   * must be restored first.
   */
  public Runnable checkpoint() {
    Runnable runtime = host.checkpoint();
    Map<String, Loaded> then = Map.copyOf(loaded);
    return () -> {
      runtime.run();
      loaded.clear();
      loaded.putAll(then);
    };
  }

  // Facts and events

  /** Tells or retracts facts of the host, as one change. Returns warnings of likely slips. */
  public List<Diagnostic> changeHost(Span facts, boolean tells) {
    return changeHost(FactChange.of(factsAt(facts), tells));
  }

  /** The one app of a host decides what the names of the clock mean. */
  private Goal factsAt(Span facts) {
    return (loaded.size() == 1 ? ofApp(loaded.firstKey()) : ofHost).goalAt(facts);
  }

  private List<Diagnostic> changeHost(FactChange change) {
    List<Diagnostic> warnings = ChangeWarnings.ofHost(host, change);
    host.change(change);
    return warnings;
  }

  /**
   * Does as {@link #changeHost}, and takes the outputs among the facts as those of an app that is
   * not loaded.
   */
  public List<Diagnostic> pretend(Span facts) {
    FactChange change = FactChange.of(factsAt(facts), true);
    List<Diagnostic> warnings = new ArrayList<>();
    host.asOneChange(
        () -> {
          warnings.addAll(changeHost(part(change, false)));
          host.pretend(part(change, true));
        });
    return warnings;
  }

  private FactChange part(FactChange change, boolean ofOutputs) {
    java.util.function.Predicate<Atom> belongs =
        atom -> host.context().outputs().contains(atom.predicate()) == ofOutputs;
    return new FactChange(
        change.retracted().stream().filter(belongs).toList(),
        change.told().stream().filter(belongs).toList());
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
                host.apps().declaring(event.text()).stream()
                    .flatMap(
                        app ->
                            requireNonNull(app.events().get(event.text()))
                                .event()
                                .type()
                                .labels()
                                .stream())
                    .distinct()
                    .toArray(String[]::new)));
    return found ->
        found.name().equals(event.text())
            && wanted
                .map(object -> JsonValue.object(new Source("", found.json())).includes(object))
                .orElse(true);
  }

  /** Returns the names of the events that the apps declare. */
  public List<String> events() {
    return instances().stream().flatMap(app -> app.events().keySet().stream()).distinct().toList();
  }

  /** Returns, for each event that some programs handle, what draws a command that emits it. */
  public static Map<String, Function<RandomGenerator, Optional<String>>> emissions(
      List<Program> programs) {
    Map<String, Function<RandomGenerator, Optional<String>>> draws = new LinkedHashMap<>();
    for (Program program : programs) {
      AppDefinition definition = Internals.definition(program);
      EventGenerator samples = new EventGenerator(definition.compiled().source());
      for (Symbol.Event event : definition.handledEvents()) {
        draws.merge(
            event.name(),
            random -> samples.draw(event, random).map(json -> "emit " + event.name() + " " + json),
            (one, other) -> random -> (random.nextBoolean() ? one : other).apply(random));
      }
    }
    return draws;
  }

  /**
   * Returns what draws a command that moves the host within its envelope, or nothing if that has no
   * members.
   */
  public Function<RandomGenerator, Optional<String>> moves() {
    List<Vocabulary> all =
        (loaded.isEmpty() ? Stream.of(ofHost) : loaded.values().stream().map(Loaded::viewpoint))
            .map(Viewpoint::vocabulary)
            .toList();
    return random -> all.get(all.size() == 1 ? 0 : random.nextInt(all.size())).move(random);
  }

  // Time

  /**
   * Moves the clock, and runs each timer as it falls due.
   *
   * @param facts a change as for {@link #pretend}, which is one with the times that run out at the
   *     last instant
   * @return the warnings of that change
   */
  public List<Diagnostic> advance(Duration time, Optional<Span> facts) {
    if (facts.isEmpty()) {
      host.advance(time);
      return List.of();
    }
    long end = host.clock().now() + time.toMillis();
    List<Diagnostic> warnings = new ArrayList<>();
    host.advance(Duration.ofMillis(Math.max(0, time.toMillis() - 1)));
    host.asOneChange(
        () -> {
          host.expireAt(end);
          warnings.addAll(pretend(facts.get()));
        });
    runOverdue();
    return warnings;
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

  // Looking inside

  public Viewpoint ofHost() {
    return ofHost;
  }

  public Viewpoint ofApp(String name) {
    return requireNonNull(loaded.get(name)).viewpoint;
  }

  /** Returns the viewpoint of an app, or else those of the host and of all the apps. */
  public List<Viewpoint> viewpoints(Optional<String> app) {
    return app.filter(loaded::containsKey)
        .map(name -> List.of(ofApp(name)))
        .orElseGet(
            () ->
                Stream.concat(Stream.of(ofHost), loaded.values().stream().map(Loaded::viewpoint))
                    .toList());
  }

  /** Returns each output that holds, with the names of the apps that publish it. */
  public NavigableMap<Fact, List<String>> outputs() {
    return host.publications().all();
  }

  /**
   * Returns what later tells which derived facts have come since now, each after a {@code +}, and
   * which have gone.
   */
  public Supplier<List<String>> watchDerived() {
    Map<Supplier<List<String>>, String> watches = new LinkedHashMap<>();
    watches.put(ofHost.watchDerived(), "");
    loaded.forEach(
        (name, app) ->
            watches.put(app.viewpoint.watchDerived(), loaded.size() > 1 ? " in " + name : ""));
    return () ->
        watches.entrySet().stream()
            .flatMap(watch -> watch.getKey().get().stream().map(line -> line + watch.getValue()))
            .toList();
  }

  /** Returns the goal of each case of the apps' variations, and whether it has been taken. */
  public Map<Span, Boolean> coverage() {
    Map<Span, Boolean> all = new LinkedHashMap<>();
    instances().forEach(app -> all.putAll(app.coverage()));
    return all;
  }

  /**
   * Verifies and runs an expression as one activation. Returns its value as text, unless that is
   * {@code ()}.
   *
   * @throws RejectedException if it can fail to adapt or break an invariant
   * @throws RunException on a run-time error
   */
  public Optional<String> evaluate(Viewpoint scope, Span expression) {
    if (scope.app != null) {
      return evaluate(scope.app, expression);
    }
    AppInstance empty = host.load(Internals.definition(emptyProgram()));
    try {
      empty.start();
      return evaluate(empty, expression);
    } finally {
      empty.retire();
    }
  }

  /**
   * Calls a function of an app. The first call prepares it.
   *
   * @throws RejectedException unless the function is viable
   * @throws RunException on a run-time error
   */
  public JsonCall.Result call(String name, Span function, JsonCall call) {
    Loaded target = requireNonNull(loaded.get(name));
    AppInstance app = target.app;
    if (app.state() != AppState.RUNNING) {
      throw new DiagnosticException(
          Diagnostic.error(
              "not-running",
              function,
              name
                  + (app.state() == AppState.SUSPENDED ? " is suspended" : " has failed")
                  + ", so it cannot be called",
              "`undo` the change that led to that, or `reload` the app"));
    }
    try {
      app.prepare(function.text());
    } catch (NotViableException e) {
      throw Internals.rejection(naming(target.file, e.verdict()));
    }
    return Internals.withApiExceptions(() -> call.runOn(app.calls().open(function.text())));
  }

  private static Optional<String> evaluate(AppInstance app, Span expression) {
    CompiledApp compiled = Viewpoint.compile(expression, app.definition());
    return Optional.of(Internals.withApiExceptions(() -> app.evaluate(compiled)))
        .filter(text -> !text.equals("()"));
  }

  static Program emptyProgram() {
    return Coda.compile(new Source("<no app>", "")).orElseThrow();
  }
}
