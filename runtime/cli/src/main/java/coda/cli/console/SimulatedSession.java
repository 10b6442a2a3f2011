package coda.cli.console;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.Escapes;
import coda.support.Interrupts;
import coda.support.Prose;
import coda.support.text.SourceFiles;
import coda.vm.App;
import coda.vm.Coda;
import coda.vm.Compilation;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RejectedException;
import coda.vm.RunException;
import coda.vm.Simulation;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jline.reader.Completer;

/** Runs the commands of the console. Each applies whole or not at all. */
public final class SimulatedSession implements ConsoleSession {
  /**
   * What a session starts from.
   *
   * @param hosts describes the host of some files, named from the directory
   */
  public record Setup(
      Path directory, Function<List<String>, Host.Builder> hosts, boolean verifies) {
    Setup limitedTo(long steps) {
      return new Setup(directory, files -> hosts.apply(files).maxSteps(steps), verifies);
    }
  }

  /** What is loaded: a host, and perhaps the program of its app. */
  private record Stage(Simulation simulation, Optional<Program> program) {}

  private final Setup setup;
  private final SessionListener listener;
  private final ReplayableRandom dice = new ReplayableRandom();
  private final Expectations expectations = new Expectations();
  private final ChangeSummary news;
  private final Deque<Runnable> undo = new ArrayDeque<>();
  private final List<RecordedCommand> history = new ArrayList<>();
  private final Map<Span, Boolean> coverage = new LinkedHashMap<>();
  private Stage stage;
  private boolean quit;

  /** Starts on the empty host, with no app. */
  public SimulatedSession(Setup setup, SessionListener listener) {
    this.setup = setup;
    this.listener = listener;
    this.news = new ChangeSummary(listener);
    this.stage = new Stage(simulate(List.of()), Optional.empty());
  }

  Simulation simulation() {
    return stage.simulation;
  }

  List<RecordedCommand> history() {
    return history;
  }

  /** Tells whether the app has drawn at random since a seed was set. */
  boolean hasDrawnSince(long seed) {
    return dice.state != seed;
  }

  @Override
  public boolean hasQuit() {
    return quit;
  }

  @Override
  public String prompt() {
    Duration clock = simulation().clock();
    return "coda"
        + (clock.isZero() ? "" : " " + clock.toString().substring(2).toLowerCase(Locale.ROOT))
        + simulation()
            .app()
            .map(App::state)
            .filter(state -> state != App.State.RUNNING)
            .map(state -> " (" + Expectations.word(state) + ")")
            .orElse("")
        + "> ";
  }

  @Override
  public Completer completer(Path directory) {
    return new Completions(this, directory);
  }

  @Override
  public String afterInterrupt() {
    return "stopped; nothing has changed";
  }

  /** Returns the goal of each case of each app so far, and whether it has been taken. */
  public Map<Span, Boolean> coverage() {
    simulation()
        .coverage()
        .forEach((goal, taken) -> coverage.merge(goal, taken, Boolean::logicalOr));
    return coverage;
  }

  /**
   * Sets the host, if there are files, and loads an app, if one is named. Tells whether that went
   * well.
   */
  public boolean open(List<String> hostFiles, Optional<String> app) {
    return (hostFiles.isEmpty() || change(() -> setHost(hostFiles)))
        && app.map(file -> change(() -> load(compile(file)))).orElse(true);
  }

  boolean open(Program program) {
    return change(() -> load(program));
  }

  /**
   * Runs one line, whose files are named from a folder. An interrupt stops it, takes it back, and
   * is thrown as {@link CancellationException}.
   */
  @Override
  public boolean run(Source text, Path folder) {
    CommandScanner line = new CommandScanner(text);
    return line.isDone()
        || attempt(
            () -> {
              try {
                Verb verb = line.verb();
                if (verb.changes) {
                  apply(() -> act(verb, line, folder));
                } else {
                  ask(verb, line, folder);
                }
              } catch (DiagnosticException e) {
                throw line.blamedFor(e);
              }
            });
  }

  private boolean change(Supplier<RecordedCommand> action) {
    return attempt(() -> apply(action));
  }

  private boolean attempt(Runnable command) {
    try {
      command.run();
      return true;
    } catch (DiagnosticException e) {
      listener.refused(e);
    } catch (RejectedException e) {
      e.verdict().warnings().forEach(listener::warned);
      listener.rejected(e.verdict());
    } catch (RunException e) {
      listener.crashed(e.diagnostic());
    }
    return false;
  }

  private void apply(Supplier<RecordedCommand> action) {
    Runnable report = news.since(simulation(), this::simulation);
    Runnable back = checkpoint();
    try {
      RecordedCommand done = action.get();
      Interrupts.check();
      history.add(done);
    } catch (RuntimeException e) {
      back.run();
      throw e;
    }
    undo.push(back);
    report.run();
  }

  private Runnable checkpoint() {
    Stage before = stage;
    Runnable facts = simulation().checkpoint();
    Runnable output = expectations.checkpoint();
    long drawn = dice.state;
    int commands = history.size();
    return () -> {
      coverage();
      facts.run();
      output.run();
      stage = before;
      dice.state = drawn;
      history.subList(commands, history.size()).clear();
    };
  }

  private RecordedCommand act(Verb verb, CommandScanner line, Path folder) {
    switch (verb) {
      case HOST -> {
        String names = line.file();
        return setHost(
            (Files.exists(resolve(folder, names, line))
                    ? Stream.of(names)
                    : Stream.of(names.split(",+")).map(String::strip))
                .map(name -> named(folder, name, line))
                .toList());
      }
      case LOAD -> {
        return load(compile(named(folder, line.file(), line)));
      }
      case RELOAD -> {
        return load(
            compile(
                stage
                    .program
                    .orElseThrow(() -> mistake(line, "no app is loaded", "`load` one first"))
                    .name()));
      }
      case TELL, RETRACT -> {
        if (line.keyword("app", "\\s+\\p{L}.*")) {
          simulation().changeApp(line.rest(), verb == Verb.TELL).forEach(listener::warned);
        } else {
          simulation().changeHost(line.rest(), verb == Verb.TELL).forEach(listener::warned);
        }
      }
      case EMIT -> simulation().emit(line.event(), line.rest(), line::endAt);
      case ADVANCE -> advance(line);
      case EVAL ->
          simulation().evaluate(line.rest()).ifPresent(value -> listener.answered(value + "\n"));
      default -> dice.state = line.number();
    }
    return new RecordedCommand(line.whole().text());
  }

  private void advance(CommandScanner line) {
    Duration time = line.duration();
    if (time.toMillis() > Long.MAX_VALUE / 2 - simulation().clock().toMillis()) {
      throw mistake(line, "the clock cannot go that far", "advance by less");
    }
    simulation().advance(time);
  }

  private void ask(Verb verb, CommandScanner line, Path folder) {
    switch (verb) {
      case ASK -> listener.answered(simulation().answers(checked(line)));
      case WHY -> {
        line.keyword("not", "\\s+\\p{L}.*");
        listener.answered(simulation().explain(checked(line)));
      }
      case EXPECT -> {
        expectations
            .check(line, simulation(), () -> checked(line))
            .ifPresent(listener::disappointed);
        history.add(new RecordedCommand(line.whole().text()));
      }
      case TYPE -> listener.answered(simulation().typeOf(line.rest()));
      case FACTS -> listener.answered(simulation().facts());
      case CASES ->
          simulation()
              .cases()
              .forEach(
                  (place, choice) ->
                      listener.answered(Escapes.visible(place + ": " + choice) + "\n"));
      case UNDO -> undo(line);
      case SAVE -> {
        String name = named(folder, line.file(), line);
        SourceFiles.save(
            setup.directory.resolve(name),
            name,
            RecordedCommand.write(history, setup.directory, setup.directory.resolve(name))
                .getBytes(StandardCharsets.UTF_8),
            "a scenario",
            ".scenario");
        listener.news("saved " + Prose.count(history.size(), "command") + " as " + name);
      }
      case HELP -> listener.answered(Verb.help(EnumSet.allOf(Verb.class)));
      default -> quit = true;
    }
  }

  private Span checked(CommandScanner line) {
    simulation().check(line.rest()).forEach(listener::warned);
    return line.rest();
  }

  private void undo(CommandScanner line) {
    if (undo.isEmpty()) {
      throw mistake(
          line, "there is nothing to undo", "`undo` takes back a command that changed something");
    }
    Runnable report = news.since(simulation(), this::simulation);
    undo.pop().run();
    report.run();
  }

  private RecordedCommand setHost(List<String> files) {
    coverage();
    stage = new Stage(simulate(files), stage.program);
    stage.program.ifPresent(this::load);
    return new RecordedCommand("host", files);
  }

  private Simulation simulate(List<String> files) {
    Host host =
        setup
            .hosts
            .apply(files)
            .output(expectations.recording(listener::printed))
            .random(dice)
            .onError((app, error) -> listener.crashed(error.diagnostic()))
            .onWarning((app, warning) -> listener.warned(warning))
            .onEvent(
                (app, event) -> {
                  expectations.record(event);
                  news.emitted(event);
                })
            .build();
    host.warnings().forEach(listener::warned);
    return new Simulation(host, setup.verifies, news::ran);
  }

  private Program compile(String file) {
    Compilation compilation = Coda.compile(setup.directory.resolve(file), file);
    Program program = compilation.orElseThrow();
    compilation.diagnostics().forEach(listener::warned);
    return program;
  }

  private RecordedCommand load(Program program) {
    coverage();
    App app = simulation().load(program);
    app.verdict().warnings().stream()
        .filter(warning -> !warning.code().equals(Verdict.DEAD_CASE))
        .forEach(listener::warned);
    stage = new Stage(simulation(), Optional.of(program));
    try {
      app.start();
    } catch (RunException e) {
      listener.crashed(e.diagnostic());
    }
    return new RecordedCommand("load", List.of(program.name()));
  }

  private Path resolve(Path folder, String name, CommandScanner line) {
    return setup.directory.resolve(named(folder, name, line));
  }

  static String named(Path folder, String name, CommandScanner line) {
    try {
      return folder.resolve(name).normalize().toString();
    } catch (InvalidPathException e) {
      throw mistake(line, "this is not a valid path", "check the file's name");
    }
  }

  static DiagnosticException mistake(CommandScanner line, String message, String help) {
    return new DiagnosticException(Diagnostic.error("console", line.whole(), message, help));
  }
}
