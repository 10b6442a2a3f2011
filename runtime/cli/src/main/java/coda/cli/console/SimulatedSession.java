package coda.cli.console;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.calendar.Site;
import coda.support.Escapes;
import coda.support.Interrupts;
import coda.support.Prose;
import coda.support.text.SourceFiles;
import coda.vm.App;
import coda.vm.Coda;
import coda.vm.Compilation;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RunException;
import coda.vm.simulation.Simulation;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jline.reader.Completer;

/**
 * The console's back end for a simulation in this process, on a virtual clock.
 *
 * <p>A command that changes the simulation is atomic. A checkpoint is taken before it, and is
 * restored if the command fails or is interrupted. Otherwise the checkpoint goes on the stack that
 * {@code undo} pops.
 */
public final class SimulatedSession extends ConsoleSession {
  /**
   * What a session starts from.
   *
   * @param directory the working directory
   * @param hosts returns a builder for the host that some files describe
   * @param verifies whether apps are verified before they run
   */
  public record Setup(
      Path directory, Function<List<String>, Host.Builder> hosts, boolean verifies) {
    Setup withMaxSteps(long steps) {
      return new Setup(directory, files -> hosts.apply(files).maxSteps(steps), verifies);
    }
  }

  /** What is loaded: a host, and perhaps the program of its app. */
  private record Loaded(Simulation simulation, Optional<Program> program) {}

  private final Setup setup;

  private final ReplayableRandom random = new ReplayableRandom();
  private final Expectations expectations = new Expectations();
  private final ChangeSummary summary;
  private final Deque<Runnable> undoStack = new ArrayDeque<>();
  private final List<RecordedCommand> history = new ArrayList<>();
  private final Map<Span, Boolean> coverage = new LinkedHashMap<>();
  private Loaded current;

  /** Starts on the empty host, with no app. */
  public SimulatedSession(Setup setup, SessionListener listener) {
    super(listener);
    this.setup = setup;
    this.summary = new ChangeSummary(listener);
    this.current = new Loaded(simulate(List.of()), Optional.empty());
  }

  Simulation simulation() {
    return current.simulation;
  }

  List<RecordedCommand> history() {
    return history;
  }

  /** Tells whether the app has drawn at random since a seed was set. */
  boolean hasDrawnSince(long seed) {
    return random.state != seed;
  }

  @Override
  Set<Verb> verbs() {
    return EnumSet.allOf(Verb.class);
  }

  @Override
  String prompt() {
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
  Completer completer(Path directory) {
    return new Completions(this, directory);
  }

  @Override
  String interruptMessage() {
    return "stopped; nothing has changed";
  }

  /** Returns the goal of each case of each app so far, and whether it has been taken. */
  public Map<Span, Boolean> coverage() {
    collectCoverage();
    return coverage;
  }

  /** Must run before the app is replaced or rolled back, or its coverage would be lost. */
  private void collectCoverage() {
    simulation()
        .coverage()
        .forEach((goal, taken) -> coverage.merge(goal, taken, Boolean::logicalOr));
  }

  /**
   * Sets the host, if there are files, and loads an app, if one is named. Tells whether that went
   * well.
   */
  public boolean open(List<String> hostFiles, Optional<String> app) {
    return (hostFiles.isEmpty() || tryChange(() -> replaceHost(hostFiles)))
        && app.map(file -> tryChange(() -> start(compile(file)))).orElse(true);
  }

  boolean open(Program program) {
    return tryChange(() -> start(program));
  }

  @Override
  void setHost(Command.SetHost command) {
    UnaryOperator<String> resolve =
        name -> CommandParser.resolve(command.folder(), name, command.line());
    Stream<String> names =
        Files.exists(setup.directory.resolve(resolve.apply(command.names())))
            ? Stream.of(command.names())
            : Stream.of(command.names().split(",+")).map(String::strip);
    List<String> files = names.map(resolve).toList();
    change(() -> replaceHost(files));
  }

  @Override
  void load(Command.Load command) {
    change(() -> start(compile(command.file())));
  }

  @Override
  void reload(Command.Reload command) {
    Program loaded =
        current.program.orElseThrow(
            () -> error(command.line(), "no app is loaded", "`load` one first"));
    change(() -> start(compile(loaded.name())));
  }

  @Override
  void restart(Command.Restart command) {
    checkReach(command, command.down());
    change(
        command,
        () -> {
          collectCoverage();
          simulation().restart(command.down()).ifPresent(this::start);
          simulation().runOverdue();
        });
  }

  @Override
  void changeFacts(Command.ChangeFacts command) {
    change(
        command,
        () -> {
          List<Diagnostic> warnings =
              command.ofApp()
                  ? simulation().changeApp(command.facts(), command.tells())
                  : simulation().changeHost(command.facts(), command.tells());
          warnings.forEach(listener::warned);
        });
  }

  @Override
  void emit(Command.Emit command) {
    change(command, () -> simulation().emit(command.event(), command.json()));
  }

  @Override
  void advance(Command.Advance command) {
    checkReach(command, command.time());
    change(command, () -> simulation().advance(command.time()));
  }

  private void checkReach(Command command, Duration time) {
    if (time.toMillis() > Long.MAX_VALUE / 2 - simulation().clock().toMillis()) {
      throw error(command.line(), "the clock cannot go that far", "advance by less");
    }
  }

  @Override
  void setClock(Command.SetClock command) {
    Site old = simulation().site();
    Site site =
        new Site(command.zone().orElse(old.zone()), command.location().orElse(old.location()));
    Instant instant =
        site.parse(command.time().text())
            .orElseThrow(
                () ->
                    error(
                        command.time(),
                        "this is not a date and a time",
                        "write, say, `clock 2027-03-28T01:30 Europe/Rome`"));
    change(command, () -> simulation().setClock(instant, site));
  }

  @Override
  void ask(Command.Ask command) {
    warnOfUnknownPredicates(command.goal());
    listener.answered(simulation().answers(command.goal()));
  }

  @Override
  void why(Command.Why command) {
    warnOfUnknownPredicates(command.goal());
    listener.answered(simulation().explain(command.goal()));
  }

  @Override
  void expectGoal(Command.ExpectGoal command) {
    warnOfUnknownPredicates(command.goal());
    recordExpectation(
        command,
        simulation()
            .refute(command.goal())
            .map(reason -> Expectations.goalFailure(command.line(), ": " + reason)));
  }

  @Override
  void expectOutput(Command.ExpectOutput command) {
    recordExpectation(command, expectations.checkOutput(command.text(), command.line()));
  }

  @Override
  void expectEmitted(Command.ExpectEmitted command) {
    recordExpectation(
        command,
        expectations.checkEmitted(
            simulation().pattern(command.event(), command.json()), command.line()));
  }

  @Override
  void expectState(Command.ExpectState command) {
    recordExpectation(
        command, Expectations.checkState(command.state(), simulation().app(), command.line()));
  }

  @Override
  void evaluate(Command.Evaluate command) {
    change(
        command,
        () ->
            simulation()
                .evaluate(command.expression())
                .ifPresent(value -> listener.answered(value + "\n")));
  }

  @Override
  void showType(Command.ShowType command) {
    listener.answered(simulation().typeOf(command.expression()));
  }

  @Override
  void showFacts(Command.ShowFacts command) {
    listener.answered(simulation().facts());
  }

  @Override
  void showCases(Command.ShowCases command) {
    simulation()
        .cases()
        .forEach(
            (place, choice) -> listener.answered(Escapes.visible(place + ": " + choice) + "\n"));
  }

  @Override
  void seed(Command.Seed command) {
    change(command, () -> random.state = command.seed());
  }

  @Override
  void undo(Command.Undo command) {
    if (undoStack.isEmpty()) {
      throw error(
          command.line(),
          "there is nothing to undo",
          "`undo` takes back a command that changed something");
    }
    Runnable report = summary.since(simulation(), this::simulation);
    undoStack.pop().run();
    report.run();
  }

  @Override
  void save(Command.Save command) {
    Path file = setup.directory.resolve(command.file());
    byte[] scenario =
        RecordedCommand.write(history, setup.directory, file).getBytes(StandardCharsets.UTF_8);
    SourceFiles.save(file, command.file(), scenario, "a scenario", ".scenario");
    listener.notice("saved " + Prose.count(history.size(), "command") + " as " + command.file());
  }

  private void warnOfUnknownPredicates(Span goal) {
    simulation().check(goal).forEach(listener::warned);
  }

  private void recordExpectation(Command command, Optional<Diagnostic> failure) {
    failure.ifPresent(listener::expectationFailed);
    history.add(new RecordedCommand(command.line().text()));
  }

  private boolean tryChange(Supplier<RecordedCommand> action) {
    return reportingErrors(() -> change(action));
  }

  /** Makes a change that {@code save} writes as it was typed. */
  private void change(Command command, Runnable action) {
    change(
        () -> {
          action.run();
          return new RecordedCommand(command.line().text());
        });
  }

  /**
   * Makes a change atomically and undoably. The action returns what {@code save} is to write for
   * it.
   */
  private void change(Supplier<RecordedCommand> action) {
    Runnable report = summary.since(simulation(), this::simulation);
    Runnable restore = checkpoint();
    try {
      RecordedCommand done = action.get();
      Interrupts.check();
      history.add(done);
    } catch (RuntimeException e) {
      restore.run();
      throw e;
    }
    undoStack.push(restore);
    report.run();
  }

  private Runnable checkpoint() {
    Loaded before = current;
    Runnable facts = simulation().checkpoint();
    Runnable output = expectations.checkpoint();
    long randomState = random.state;
    int commands = history.size();
    return () -> {
      collectCoverage();
      facts.run();
      output.run();
      current = before;
      random.state = randomState;
      history.subList(commands, history.size()).clear();
    };
  }

  private RecordedCommand replaceHost(List<String> files) {
    collectCoverage();
    Simulation next = simulate(files);
    next.setClock(simulation().instant(), simulation().site());
    current = new Loaded(next, current.program);
    current.program.ifPresent(this::start);
    return new RecordedCommand("host", files);
  }

  private Simulation simulate(List<String> files) {
    Host.Builder host =
        setup
            .hosts
            .apply(files)
            .output(expectations.recording(listener::printed))
            .random(random)
            .onError((app, error) -> listener.crashed(error.diagnostic()))
            .onWarning((app, warning) -> listener.warned(warning))
            .onEvent(
                (app, event) -> {
                  expectations.record(event);
                  summary.emitted(event);
                });
    Simulation simulation = new Simulation(host, setup.verifies, summary::ran);
    simulation.warnings().forEach(listener::warned);
    return simulation;
  }

  private Program compile(String file) {
    Compilation compilation = Coda.compile(setup.directory.resolve(file), file);
    Program program = compilation.orElseThrow();
    compilation.diagnostics().forEach(listener::warned);
    return program;
  }

  private RecordedCommand start(Program program) {
    collectCoverage();
    App app = simulation().load(program);
    app.verdict().warnings().stream()
        .filter(warning -> !warning.code().equals(Verdict.DEAD_CASE))
        .forEach(listener::warned);
    current = new Loaded(simulation(), Optional.of(program));
    start(app);
    return new RecordedCommand("load", List.of(program.name()));
  }

  private void start(App app) {
    try {
      app.start();
    } catch (RunException e) {
      listener.crashed(e.diagnostic());
    }
  }
}
