package coda.cli.console;

import static java.util.stream.Collectors.joining;

import coda.cli.remote.HostClient;
import coda.cli.remote.RemoteException;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.host.FactChange;
import coda.context.host.Query;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.support.Escapes;
import coda.vm.json.JsonValue;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the commands of the console on a live host. Others may change it too, so some commands have
 * no place here.
 */
public final class LiveSession implements ConsoleSession {
  private static final Set<Verb> VERBS =
      EnumSet.of(
          Verb.LOAD,
          Verb.RELOAD,
          Verb.TELL,
          Verb.RETRACT,
          Verb.EMIT,
          Verb.ADVANCE,
          Verb.ASK,
          Verb.WHY,
          Verb.EXPECT,
          Verb.FACTS,
          Verb.HELP,
          Verb.QUIT);

  private final HostClient client;
  private final SessionListener listener;
  private final Function<String, byte[]> bundler;
  private final Expectations expectations = new Expectations();
  private final Map<String, Long> logEnds = new HashMap<>();
  private final Map<String, String> states = new HashMap<>();
  private @Nullable String app;
  private @Nullable String file;
  private boolean quit;

  /**
   * Takes the deployed app, if any, whose facts the goals are to see; and what makes a bundle of a
   * file.
   */
  public LiveSession(
      HostClient client,
      @Nullable String app,
      Function<String, byte[]> bundler,
      SessionListener listener) {
    this.client = client;
    this.app = app;
    this.bundler = bundler;
    this.listener = listener;
    for (JsonValue status : watched()) {
      String name = status.required("name").string();
      logEnds.put(name, client.log(name, 0).end());
      states.put(name, status.required("state").string());
    }
  }

  private List<JsonValue> watched() {
    return app == null ? client.status(null).items() : List.of(client.status(app));
  }

  @Override
  public boolean run(Source text, Path folder) {
    CommandScanner line = new CommandScanner(text);
    try {
      if (!line.isDone()) {
        Verb verb = line.verb();
        if (verb == Verb.EXPECT) {
          catchUp();
        }
        act(verb, line, folder);
        if (verb.changes) {
          catchUp();
        }
      }
      return true;
    } catch (DiagnosticException e) {
      listener.refused(line.blamedFor(e));
    } catch (RemoteException e) {
      listener.refused(e, line.whole());
    }
    return false;
  }

  private void act(Verb verb, CommandScanner line, Path folder) {
    switch (verb) {
      case LOAD -> deploy(SimulatedSession.named(folder, line.file(), line));
      case RELOAD ->
          deploy(
              Optional.ofNullable(file)
                  .orElseThrow(
                      () ->
                          SimulatedSession.mistake(
                              line, "no file has been loaded", "`load` one first")));
      case TELL, RETRACT -> {
        String owner = line.keyword("app", "\\s+\\p{L}.*") ? chosen(line) : null;
        warn(client.change(owner, FactChange.of(goal(line), verb == Verb.TELL)));
      }
      case EMIT -> {
        Span event = line.event();
        Span object = JsonValue.objectAt(line.rest()).span();
        line.endAt(object.end());
        client.emit(event.text(), object.text());
      }
      case ADVANCE -> client.advance(line.duration());
      case ASK -> listener.answered(rows(client.ask("query", app, goal(line).span().text())));
      case WHY -> {
        line.keyword("not", "\\s+\\p{L}.*");
        listener.answered(Escapes.visibleLines(explain(line).required("text").string()));
      }
      case EXPECT -> expect(line).ifPresent(listener::disappointed);
      case FACTS -> listener.answered(facts("host", null) + (app == null ? "" : facts("app", app)));
      case HELP -> listener.answered(Verb.help(VERBS));
      case QUIT -> quit = true;
      default ->
          throw SimulatedSession.mistake(
              line,
              "`" + verb.word + "` needs a simulation in the console itself",
              "leave out --url or --web");
    }
  }

  private void warn(String warnings) {
    if (!warnings.isEmpty()) {
      listener.answered(Escapes.visibleLines(warnings));
    }
  }

  private String chosen(CommandScanner line) {
    return Optional.ofNullable(app)
        .orElseThrow(
            () ->
                SimulatedSession.mistake(
                    line,
                    "no app is chosen",
                    "`load` one, or name a deployed one: `coda console NAME --url …`"));
  }

  private static Goal goal(CommandScanner line) {
    return GoalParser.goal(line.rest().source(), line.rest().start());
  }

  private JsonValue explain(CommandScanner line) {
    return client.ask("explain", app, Query.checked(goal(line)).goal().span().text());
  }

  private void deploy(String path) {
    String name = HostClient.nameOf(path);
    warn(HostClient.warnings(client.deploy(name, bundler.apply(path), false, false)));
    file = path;
    app = name;
    states.remove(name);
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

  private Optional<Diagnostic> expect(CommandScanner line) {
    Span place = line.whole();
    if (line.keyword("output", Expectations.BEFORE_TEXT)) {
      return expectations.output(line.string(), place);
    }
    for (String state : List.of("running", "suspended")) {
      if (line.lastWord(state)) {
        return Optional.ofNullable(states.get(chosen(line)))
            .filter(now -> !now.equals(state))
            .map(
                now ->
                    Expectations.failure(
                        place,
                        "the app is " + now + ", and not " + state,
                        "`coda status " + app + "` says more"));
      }
    }
    return Boolean.TRUE.equals(explain(line).required("holds").content())
        ? Optional.empty()
        : Optional.of(
            Expectations.failure(
                place, "this does not hold", "`why` with the same goal shows more"));
  }

  /** Shows what the apps have printed since the last look, and which have changed their state. */
  private void catchUp() {
    for (JsonValue status : watched()) {
      String name = status.required("name").string();
      HostClient.Log log = client.log(name, logEnds.getOrDefault(name, 0L));
      logEnds.put(name, log.end());
      expectations.record(log.text());
      listener.printed(log.text());
      String state = status.required("state").string();
      if (!state.equals(states.put(name, state))) {
        listener.news(
            name
                + " is "
                + state
                + status.string("reason").map(reason -> ": " + reason).orElse(""));
      }
    }
  }

  @Override
  public boolean hasQuit() {
    return quit;
  }

  @Override
  public String prompt() {
    return "coda live" + (app == null ? "" : " " + Escapes.visible(app)) + "> ";
  }

  @Override
  public Completer completer(Path directory) {
    return (reader, line, candidates) -> {
      boolean isCommand = !line.line().substring(0, line.cursor()).stripLeading().contains(" ");
      try {
        (isCommand
                ? VERBS.stream().map(verb -> verb.word)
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
  public String afterInterrupt() {
    return "stopped waiting; the host may carry it out even so";
  }
}
