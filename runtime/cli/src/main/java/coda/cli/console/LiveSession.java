package coda.cli.console;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.cli.remote.HostClient;
import coda.cli.remote.RemoteException;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.host.FactChange;
import coda.context.host.Query;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.host.service.CallChanges;
import coda.host.simulation.ScenarioSaver;
import coda.support.Escapes;
import coda.support.text.SourceFiles;
import coda.vm.json.JsonValue;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jspecify.annotations.Nullable;

/**
 * The console's back end for a running host, which it calls over HTTP. Others may change that host
 * too, so the commands that need a simulation, such as {@code eval}, are refused. The host of
 * {@code --web} is simulated, and takes {@code undo}, {@code restart} and {@code save}.
 */
public final class LiveSession extends ConsoleSession {
  private static final Set<Verb> VERBS =
      EnumSet.of(
          Verb.LOAD,
          Verb.DEPLOY,
          Verb.REPLACE,
          Verb.UNLOAD,
          Verb.IN,
          Verb.OUTPUTS,
          Verb.RELOAD,
          Verb.TELL,
          Verb.RETRACT,
          Verb.EMIT,
          Verb.ADVANCE,
          Verb.ASK,
          Verb.WHY,
          Verb.EXPECT,
          Verb.CALL,
          Verb.FACTS,
          Verb.HELP,
          Verb.QUIT);

  private static final Set<Verb> VERBS_OF_A_SIMULATION =
      EnumSet.of(Verb.RESTART, Verb.UNDO, Verb.SAVE);

  private final HostClient client;

  private final Function<String, byte[]> bundler;
  private final Expectations expectations = new Expectations();
  private final Map<String, Long> logEnds = new HashMap<>();
  private final Map<String, String> states = new HashMap<>();
  private final Map<String, String> files = new HashMap<>();
  private @Nullable String app;
  private @Nullable Function<String, ScenarioSaver.Saved> saver;

  /**
   * Opens a session on a host.
   *
   * @param app the deployed app whose facts the goals see, or null for the host's alone
   * @param bundler compiles a file into a bundle
   * @throws RemoteException if the host does not answer, or has no such app
   */
  public LiveSession(
      HostClient client,
      @Nullable String app,
      Function<String, byte[]> bundler,
      SessionListener listener) {
    super(listener);
    this.client = client;
    this.app = app;
    this.bundler = bundler;

    for (JsonValue status : watchedApps()) {
      String name = status.required("name").string();
      logEnds.put(name, client.log(name, 0).end());
      states.put(name, status.required("state").string());
    }
  }

  /** Lets this session write scenarios of the simulation that it is on. */
  public void saveWith(Function<String, ScenarioSaver.Saved> saver) {
    this.saver = saver;
  }

  private List<JsonValue> watchedApps() {
    return app == null ? client.status(null).items() : List.of(client.status(app));
  }

  @Override
  void load(Command.Load command) {
    command.files().from(Path.of("")).forEach(this::deploy);
  }

  @Override
  void deploy(Command.Deploy command) {
    command.files().from(Path.of("")).forEach(this::deploy);
  }

  @Override
  void unload(Command.Unload command) {
    String name = command.app().map(Span::text).orElseGet(() -> requireApp(command));
    client.undeploy(name);
    states.remove(name);
    logEnds.remove(name);
    app = name.equals(app) ? null : app;
    catchUp();
  }

  @Override
  void runIn(Command.In command) {
    String outer = app;
    String name = command.app().text();
    app = name.equals("host") && !states.containsKey(name) ? null : name;
    try {
      command.command().runOn(this);
    } finally {
      app = outer == null || states.containsKey(outer) ? outer : null;
    }
  }

  @Override
  void showOutputs(Command.ShowOutputs command) {
    listener.answered(
        client.outputs().stream()
            .map(
                output ->
                    Escapes.visible(
                            output.required("fact").string()
                                + ".   % "
                                + String.join(", ", output.strings("apps")))
                        + "\n")
            .collect(joining()));
  }

  @Override
  void pretend(Command.Pretend command) {
    throw needsSimulation(command, "pretend");
  }

  @Override
  void reload(Command.Reload command) {
    String file = files.get(command.app().map(Span::text).orElse(app));
    if (file == null) {
      throw error(command.line(), "no file has been loaded", "`load` one first");
    }
    deploy(file);
  }

  @Override
  void changeFacts(Command.ChangeFacts command) {
    String owner = command.ofApp() ? requireApp(command) : null;
    warn(client.change(owner, FactChange.of(parseGoal(command.facts()), command.tells())));
    catchUp();
  }

  @Override
  void emit(Command.Emit command) {
    client.emit(command.event().text(), command.json().text());
    catchUp();
  }

  @Override
  void advance(Command.Advance command) {
    if (command.facts().isPresent()) {
      throw needsSimulation(command, "advance … with");
    }
    client.advance(command.time());
    catchUp();
  }

  @Override
  void ask(Command.Ask command) {
    listener.answered(rows(client.query(app, parseGoal(command.goal()).span().text())));
  }

  @Override
  void why(Command.Why command) {
    listener.answered(Escapes.visibleLines(explain(command.goal()).required("text").string()));
  }

  @Override
  void expectGoal(Command.ExpectGoal command) {
    catchUp();
    if (!Boolean.TRUE.equals(explain(command.goal()).required("holds").content())) {
      listener.expectationFailed(Expectations.goalFailure(command.line(), ""));
    }
  }

  @Override
  void expectOutput(Command.ExpectOutput command) {
    catchUp();
    expectations.checkOutput(command.text(), command.line()).ifPresent(listener::expectationFailed);
  }

  @Override
  void expectState(Command.ExpectState command) {
    catchUp();
    String expected = Expectations.word(command.state());
    String actual = states.get(requireApp(command));
    if (actual != null && !actual.equals(expected)) {
      listener.expectationFailed(
          Expectations.failure(
              command.line(),
              "the app is " + actual + ", and not " + expected,
              "`coda status " + app + "` says more"));
    }
  }

  @Override
  void call(Command.CallFunction command) {
    JsonValue answer = call(requireApp(command), command.call(), command.explains());
    catchUp();
    listener.answered(
        Escapes.visibleLines(answer.string("text").orElseGet(() -> valueIn(answer) + "\n")));
  }

  private JsonValue call(String name, WrittenCall call, boolean explains) {
    return client.call(name, call.function().text(), call.toJsonCall(explains));
  }

  private static String valueIn(JsonValue answer) {
    return requireNonNull(answer.fields().get("value")).span().text();
  }

  @Override
  void expectResult(Command.ExpectResult command) {
    outcomeOf(command, command.call()).check(command).ifPresent(listener::expectationFailed);
  }

  @Override
  void expectFailure(Command.ExpectFailure command) {
    outcomeOf(command, command.call()).check(command).ifPresent(listener::expectationFailed);
  }

  private CallOutcome outcomeOf(Command command, WrittenCall call) {
    String name = requireApp(command);
    return CallOutcome.of(() -> valueIn(call(name, call, false)));
  }

  @Override
  void showFacts(Command.ShowFacts command) {
    listener.answered(facts("host", null) + (app == null ? "" : facts("app", app)));
  }

  @Override
  void setHost(Command.SetHost command) {
    throw needsSimulation(command, "host");
  }

  @Override
  void expectEmitted(Command.ExpectEmitted command) {
    throw needsSimulation(command, "expect emitted");
  }

  @Override
  void evaluate(Command.Evaluate command) {
    throw needsSimulation(command, "eval");
  }

  @Override
  void showType(Command.ShowType command) {
    throw needsSimulation(command, "type");
  }

  @Override
  void showCases(Command.ShowCases command) {
    throw needsSimulation(command, "cases");
  }

  @Override
  void setClock(Command.SetClock command) {
    throw needsSimulation(command, "clock");
  }

  @Override
  void seed(Command.Seed command) {
    throw needsSimulation(command, "seed");
  }

  @Override
  void restart(Command.Restart command) {
    if (command.facts().isPresent()) {
      throw needsSimulation(command, "restart … with");
    }
    requireSimulation(command, "restart");
    client.restart(command.down());
    logEnds.clear();
    catchUp();
  }

  @Override
  void undo(Command.Undo command) {
    requireSimulation(command, "undo");
    client.undo();
    Set<String> left = new HashSet<>();
    for (JsonValue status : client.status(null).items()) {
      String name = status.required("name").string();
      left.add(name);
      logEnds.put(name, client.log(name, 0).end());
    }
    logEnds.keySet().retainAll(left);
    states.keySet().retainAll(left);
    app = left.contains(app) ? app : null;
    catchUp();
  }

  @Override
  void save(Command.Save command) {
    if (saver == null) {
      throw needsSimulation(command, "save");
    }
    String failures = saver.apply(command.file()).failures();
    listener.notice("saved as " + command.file());
    warn(failures.isEmpty() ? "" : "warning: the scenario does not pass\n" + failures);
  }

  private void requireSimulation(Command command, String name) {
    if (!client.isSimulation()) {
      throw needsSimulation(command, name);
    }
  }

  private static DiagnosticException needsSimulation(Command command, String name) {
    return error(
        command.line(),
        "`" + name + "` needs a simulation in the console itself",
        "leave out --url or --web");
  }

  private String requireApp(Command command) {
    if (app == null) {
      throw error(
          command.line(),
          "no app is chosen",
          "`load` one, or name a deployed one: `coda console NAME --url …`");
    }
    return app;
  }

  private static Goal parseGoal(Span text) {
    return GoalParser.goal(text.source(), text.start());
  }

  private JsonValue explain(Span goal) {
    return client.explain(app, Query.checked(parseGoal(goal)).goal().span().text());
  }

  private void warn(String warnings) {
    if (!warnings.isEmpty()) {
      listener.hostWarned(Escapes.visibleLines(warnings));
    }
  }

  private void deploy(String path) {
    String name = SourceFiles.appNameOf(path);
    files.put(name, path);
    warn(
        HostClient.warnings(
            client.deploy(name, bundler.apply(path), false, false, CallChanges.NONE)));
    app = name;
    states.remove(name);
    catchUp();
  }

  private static String rows(JsonValue answer) {
    List<JsonValue> rows = answer.items("rows");
    return answer.items("variables").isEmpty()
        ? !rows.isEmpty() + "\n"
        : rows.stream()
            .map(
                row ->
                    Query.line(
                        row.items().stream()
                            .map(
                                value ->
                                    Constant.of(
                                        value.content() instanceof String text
                                            ? text
                                            : value.span().text()))
                            .toList()))
            .collect(joining());
  }

  private String facts(String heading, @Nullable String owner) {
    return client.context(owner).strings("facts").stream()
        .map(fact -> Escapes.visible(fact) + ".\n")
        .collect(joining("", "% " + heading + "\n", ""));
  }

  /** Shows what the apps have printed since the last look, and which have changed their state. */
  private void catchUp() {
    for (JsonValue status : watchedApps()) {
      String name = status.required("name").string();
      HostClient.Log log = client.log(name, logEnds.getOrDefault(name, 0L));
      logEnds.put(name, log.end());
      expectations.record(log.text());
      listener.printed(log.text());
      String state = status.required("state").string();
      if (!state.equals(states.put(name, state))) {
        listener.notice(
            name
                + " is "
                + state
                + status.string("reason").map(reason -> ": " + reason).orElse(""));
      }
    }
  }

  @Override
  Set<Verb> verbs() {
    Set<Verb> verbs = EnumSet.copyOf(VERBS);
    if (saver != null) {
      verbs.addAll(VERBS_OF_A_SIMULATION);
    }
    return verbs;
  }

  @Override
  String prompt() {
    return "coda live" + (app == null ? "" : " " + Escapes.visible(app)) + "> ";
  }

  @Override
  Completer completer(Path directory) {
    return (reader, line, candidates) -> {
      boolean isCommand = !line.line().substring(0, line.cursor()).stripLeading().contains(" ");
      try {
        (isCommand
                ? verbs().stream().map(verb -> verb.word)
                : client.context(null).strings("facts").stream()
                    .map(fact -> Escapes.visible(fact.replaceFirst("\\(.*", "("))))
            .distinct()
            .forEach(
                word ->
                    candidates.add(new Candidate(word, word, null, null, null, null, isCommand)));
      } catch (RemoteException e) {
        // A host that is away leaves nothing to offer.
      }
    };
  }

  @Override
  String interruptMessage() {
    return "stopped waiting; the host may carry it out even so";
  }
}
