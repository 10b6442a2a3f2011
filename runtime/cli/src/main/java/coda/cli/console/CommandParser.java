package coda.cli.console;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.calendar.Coordinates;
import coda.context.calendar.Site;
import coda.support.text.Cursor;
import coda.vm.App;
import coda.vm.json.JsonValue;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The grammar of the console: a verb, and then the arguments that the verb takes. */
final class CommandParser {
  /**
   * What follows {@code app}, {@code not} or {@code emitted} when it is a keyword, not a predicate.
   */
  private static final String BEFORE_NAME = "\\s+\\p{L}.*";

  /** What follows {@code output} when it is a keyword, not a predicate. */
  private static final String BEFORE_TEXT = "\\s+[^\\s,(.%=<>!].*";

  /** What follows {@code call} when it is a keyword. A predicate of that name may have a time. */
  private static final String BEFORE_FUNCTION = "\\s+(?!(for|within)\\b)[\\p{L}_].*";

  private final CommandScanner scanner;
  private final Path folder;
  private final Span line;

  private CommandParser(CommandScanner scanner, Path folder) {
    this.scanner = scanner;
    this.folder = folder;
    this.line = scanner.whole();
  }

  /**
   * Parses a line that is not blank.
   *
   * @param folder the folder that the line's file names are relative to
   * @throws DiagnosticException if the line is no command
   */
  static Command parse(CommandScanner scanner, Path folder) {
    return new CommandParser(scanner, folder).command();
  }

  private Command command() {
    return command(scanner.verb());
  }

  private Command command(Verb verb) {
    return switch (verb) {
      case HOST -> new Command.SetHost(line, files());
      case LOAD -> new Command.Load(line, files());
      case DEPLOY, REPLACE -> new Command.Deploy(line, files(), verb == Verb.REPLACE);
      case UNLOAD -> new Command.Unload(line, lastName());
      case RELOAD -> new Command.Reload(line, lastName());
      case IN -> in();
      case RESTART -> restart();
      case TELL -> changeFacts(true);
      case RETRACT -> changeFacts(false);
      case PRETEND -> new Command.Pretend(line, scanner.rest());
      case EMIT -> new Command.Emit(line, scanner.event(), scanner.jsonObject());
      case ADVANCE -> new Command.Advance(line, scanner.duration(), factsAtTheEnd());
      case CLOCK -> clock();
      case ASK -> new Command.Ask(line, scanner.rest());
      case WHY -> why();
      case EXPECT -> expect();
      case CALL -> callToTheEnd(false);
      case EVAL -> new Command.Evaluate(line, scanner.rest());
      case TYPE -> new Command.ShowType(line, scanner.rest());
      case FACTS -> new Command.ShowFacts(line);
      case OUTPUTS -> new Command.ShowOutputs(line);
      case CASES -> new Command.ShowCases(line);
      case SEED -> new Command.Seed(line, scanner.number());
      case UNDO -> new Command.Undo(line);
      case SAVE -> new Command.Save(line, file());
      case HELP -> new Command.Help(line);
      case QUIT -> new Command.Quit(line);
    };
  }

  private Command changeFacts(boolean tells) {
    boolean ofApp = scanner.keyword("app", BEFORE_NAME);
    return new Command.ChangeFacts(line, tells, ofApp, scanner.rest());
  }

  private Command restart() {
    if (scanner.keyword("after", "\\b.*")) {
      return new Command.Restart(line, scanner.duration(), factsAtTheEnd());
    }
    if (!scanner.isDone() && !scanner.rest().text().matches("(?s)with\\b.*")) {
      throw Cursor.syntaxError(
          scanner.rest(),
          "expected `after`, `with`, or the end of the line",
          "write, say, `restart after 5m`");
    }
    return new Command.Restart(line, Duration.ZERO, factsAtTheEnd());
  }

  private Optional<Span> factsAtTheEnd() {
    if (scanner.keyword("with", "\\b.*")) {
      return Optional.of(scanner.rest());
    }
    scanner.end();
    return Optional.empty();
  }

  private Optional<Span> lastName() {
    Optional<Span> name = scanner.isDone() ? Optional.empty() : Optional.of(scanner.name());
    scanner.end();
    return name;
  }

  private Command in() {
    Span app = scanner.name();
    if (scanner.isDone()) {
      throw Cursor.syntaxError(
          line, "expected a command after the name", "write, say, `in heating facts`");
    }
    Span rest = scanner.rest();
    Verb verb = scanner.verb();
    if (verb.ignoresApp()) {
      throw Cursor.syntaxError(
          rest, "`" + verb.word + "` is not for one app", "leave out `in " + app.text() + "`");
    }
    return new Command.In(line, app, command(verb));
  }

  private Command clock() {
    Span time = scanner.argument();
    Optional<ZoneId> zone =
        scanner.isDone() || scanner.rest().text().matches("(?s)[-+]?[\\d.]+,.*")
            ? Optional.empty()
            : Optional.of(read(scanner.argument(), "a time zone", Site::parseZone));
    Optional<Coordinates> location =
        scanner.isDone()
            ? Optional.empty()
            : Optional.of(read(scanner.argument(), "a location", Coordinates::parse));
    scanner.end();
    return new Command.SetClock(line, time, zone, location);
  }

  private static <T> T read(Span written, String what, Function<String, T> parse) {
    try {
      return parse.apply(written.text());
    } catch (IllegalArgumentException e) {
      throw Cursor.syntaxError(written, "this is not " + what, String.valueOf(e.getMessage()));
    }
  }

  private Command callToTheEnd(boolean explains) {
    WrittenCall call = call();
    scanner.end();
    return new Command.CallFunction(line, call, explains);
  }

  private WrittenCall call() {
    Span function = scanner.function();
    Optional<JsonValue> argument =
        scanner.keyword("()", ".*")
                || scanner.isDone()
                || scanner.rest().text().matches("(?s)(with|gives|fails)\\b.*")
            ? Optional.empty()
            : Optional.of(scanner.jsonValue());
    return new WrittenCall(
        function, argument, scanner.keyword("with", "\\b.*") ? scanner.facts() : List.of());
  }

  private Command expectCall() {
    WrittenCall call = call();
    if (scanner.keyword("fails", "\\b.*")) {
      return new Command.ExpectFailure(line, call, scanner.string());
    }
    if (!scanner.keyword("gives", "\\b.*")) {
      throw Cursor.syntaxError(
          scanner.isDone() ? line : scanner.rest(),
          "expected `gives` or `fails` after the call",
          "write, say, `expect call price 3 with plan(pro) gives 27`");
    }
    JsonValue result = scanner.jsonValue();
    scanner.end();
    return new Command.ExpectResult(line, call, result);
  }

  private Command why() {
    if (scanner.keyword("call", BEFORE_FUNCTION)) {
      return callToTheEnd(true);
    }
    scanner.keyword("not", BEFORE_NAME);
    return new Command.Why(line, scanner.rest());
  }

  private Command expect() {
    if (scanner.keyword("call", BEFORE_FUNCTION)) {
      return expectCall();
    }
    if (scanner.keyword("output", BEFORE_TEXT)) {
      return new Command.ExpectOutput(line, scanner.string());
    }
    if (scanner.keyword("emitted", BEFORE_NAME)) {
      Span event = scanner.event();
      return new Command.ExpectEmitted(
          line, event, scanner.isDone() ? Optional.empty() : Optional.of(scanner.jsonObject()));
    }
    for (App.State state : List.of(App.State.RUNNING, App.State.SUSPENDED)) {
      if (scanner.lastWord(Expectations.word(state))) {
        return new Command.ExpectState(line, state);
      }
    }
    return new Command.ExpectGoal(line, scanner.rest());
  }

  private FileNames files() {
    return new FileNames(scanner.file(), folder, line);
  }

  private String file() {
    return resolve(folder, scanner.file(), line);
  }

  /**
   * Turns a name that is relative to a folder into one that is relative to the working directory.
   *
   * @throws DiagnosticException if no file can have that name
   */
  static String resolve(Path folder, String name, Span line) {
    try {
      return folder.resolve(name).normalize().toString();
    } catch (InvalidPathException e) {
      throw ConsoleSession.error(line, "this is not a valid path", "check the file's name");
    }
  }
}
