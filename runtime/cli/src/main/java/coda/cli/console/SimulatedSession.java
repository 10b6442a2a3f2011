package coda.cli.console;

import static java.util.Objects.requireNonNull;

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
import coda.vm.runtime.JsonCall;
import coda.vm.simulation.ReplayableRandom;
import coda.vm.simulation.Simulation;
import coda.vm.simulation.Viewpoint;
import java.nio.charset.StandardCharsets;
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
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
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

  /** What is loaded: a host, and the programs of its apps by name. */
  private record Loaded(Simulation simulation, NavigableMap<String, Program> programs) {}

  private final Setup setup;

  private final ReplayableRandom random = new ReplayableRandom();
  private final Expectations expectations = new Expectations();
  private final ChangeSummary summary;
  private final Deque<Runnable> undoStack = new ArrayDeque<>();
  private final List<RecordedCommand> history = new ArrayList<>();
  private final Map<Span, Boolean> coverage = new LinkedHashMap<>();
  private Loaded current;

  /** The name after `in`, while its command runs. */
  private Optional<Span> chosen = Optional.empty();

  /** Starts on the empty host, with no app. */
  public SimulatedSession(Setup setup, SessionListener listener) {
    super(listener);
    this.setup = setup;
    this.summary = new ChangeSummary(listener);
    this.current = new Loaded(simulate(List.of()), new TreeMap<>());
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
        + statesInPrompt()
        + "> ";
  }

  private String statesInPrompt() {
    Map<String, App> apps = simulation().apps();
    List<String> idle =
        apps.entrySet().stream()
            .filter(app -> app.getValue().state() != App.State.RUNNING)
            .map(
                app ->
                    (apps.size() > 1 ? app.getKey() + " " : "")
                        + Expectations.word(app.getValue().state()))
            .toList();
    return idle.isEmpty() ? "" : " (" + Escapes.visible(Prose.abridged(idle, 2, "and")) + ")";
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

  /** Must run before an app is replaced or rolled back, or its coverage would be lost. */
  private void collectCoverage() {
    simulation()
        .coverage()
        .forEach((goal, taken) -> coverage.merge(goal, taken, Boolean::logicalOr));
  }

  /** Sets the host, if there are files, and loads some apps. Tells whether that went well. */
  public boolean open(List<String> hostFiles, List<String> apps) {
    return (hostFiles.isEmpty() || tryChange(() -> replaceHost(hostFiles)))
        && (apps.isEmpty() || tryChange(() -> load(compile(apps))));
  }

  boolean open(List<Program> programs) {
    return tryChange(() -> load(programs));
  }

  /** Does as the command `deploy`, with a program that is compiled already. */
  boolean add(Program program) {
    return tryChange(() -> deploy(List.of(program)));
  }

  @Override
  void setHost(Command.SetHost command) {
    List<String> files = command.files().from(setup.directory);
    change(() -> replaceHost(files));
  }

  @Override
  void load(Command.Load command) {
    change(() -> load(compile(command.files().from(setup.directory))));
  }

  @Override
  void deploy(Command.Deploy command) {
    change(() -> deploy(compile(command.files().from(setup.directory)), command.keepsState()));
  }

  @Override
  void unload(Command.Unload command) {
    String name = selection(command.app()).name(command.line());
    change(
        command,
        () -> {
          collectCoverage();
          NavigableMap<String, Program> others = new TreeMap<>(current.programs);
          others.remove(name);
          current = new Loaded(simulation(), others);
          simulation().unload(List.of(name));
        });
  }

  @Override
  void reload(Command.Reload command) {
    Set<String> names = selection(command.app()).apps().keySet();
    if (names.isEmpty()) {
      throw error(command.line(), "no app is loaded", "`load` one first");
    }
    List<String> files =
        names.stream().map(name -> requireNonNull(current.programs.get(name)).name()).toList();
    change(
        () ->
            names.size() == current.programs.size()
                ? load(compile(files))
                : deploy(compile(files)));
  }

  @Override
  void runIn(Command.In command) {
    chosen = Optional.of(command.app());
    try {
      selection();
      command.command().runOn(this);
    } finally {
      chosen = Optional.empty();
    }
  }

  private AppSelection selection() {
    return selection(Optional.empty());
  }

  private AppSelection selection(Optional<Span> named) {
    return AppSelection.of(simulation(), named.or(() -> chosen));
  }

  @Override
  void restart(Command.Restart command) {
    checkReach(command, command.down());
    change(
        command,
        () -> {
          collectCoverage();
          simulation()
              .restart(command.down(), command.facts(), listener::warned, listener::crashed);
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
                  ? selection().owning(command.facts()).change(command.facts(), command.tells())
                  : simulation().changeHost(command.facts(), command.tells());
          warnings.forEach(listener::warned);
        });
  }

  @Override
  void pretend(Command.Pretend command) {
    change(command, () -> simulation().pretend(command.facts()).forEach(listener::warned));
  }

  @Override
  void emit(Command.Emit command) {
    change(command, () -> simulation().emit(command.event(), command.json()));
  }

  @Override
  void advance(Command.Advance command) {
    checkReach(command, command.time());
    change(
        command,
        () -> simulation().advance(command.time(), command.facts()).forEach(listener::warned));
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
    listener.answered(asking(command.goal()).answers(command.goal()));
  }

  @Override
  void why(Command.Why command) {
    listener.answered(asking(command.goal()).explain(command.goal()));
  }

  @Override
  void expectGoal(Command.ExpectGoal command) {
    recordExpectation(
        command,
        asking(command.goal())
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
        command, Expectations.checkState(command.state(), selection().apps(), command.line()));
  }

  @Override
  void call(Command.CallFunction command) {
    RecordedCommand made = new RecordedCommand(command.line().text());
    try {
      listener.answered(
          call(selection().name(command.line()), command.call(), command.explains()).render());
    } catch (RunException failed) {
      // A call that ran and failed is a step too, so that a scenario can show the failure.
      history.add(made);
      throw failed;
    }
    history.add(made);
  }

  private JsonCall.Result call(String app, WrittenCall call, boolean explains) {
    return simulation().call(app, call.function(), call.toJsonCall(explains));
  }

  @Override
  void expectResult(Command.ExpectResult command) {
    recordExpectation(command, outcomeOf(command, command.call()).check(command));
  }

  @Override
  void expectFailure(Command.ExpectFailure command) {
    recordExpectation(command, outcomeOf(command, command.call()).check(command));
  }

  private CallOutcome outcomeOf(Command command, WrittenCall call) {
    String app = selection().name(command.line());
    return CallOutcome.of(() -> call(app, call, false).value());
  }

  @Override
  void evaluate(Command.Evaluate command) {
    change(
        command,
        () ->
            simulation()
                .evaluate(selection().single(command.line()), command.expression())
                .ifPresent(value -> listener.answered(value + "\n")));
  }

  @Override
  void showType(Command.ShowType command) {
    listener.answered(selection().single(command.line()).typeOf(command.expression()));
  }

  @Override
  void showFacts(Command.ShowFacts command) {
    listener.answered(selection().facts());
  }

  @Override
  void showOutputs(Command.ShowOutputs command) {
    listener.answered(selection().outputs());
  }

  @Override
  void showCases(Command.ShowCases command) {
    selection()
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

  /** Returns who is asked a goal, and warns of the predicates that are unknown there. */
  private Viewpoint asking(Span goal) {
    Viewpoint viewpoint = selection().knowing(goal);
    viewpoint.check(goal).forEach(listener::warned);
    return viewpoint;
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
    List<Program> programs = List.copyOf(current.programs.values());
    current = new Loaded(next, new TreeMap<>());
    deploy(programs);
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

  private List<Program> compile(List<String> files) {
    return files.stream().map(this::compile).toList();
  }

  private Program compile(String file) {
    Compilation compilation = Coda.compile(setup.directory.resolve(file), file);
    Program program = compilation.orElseThrow();
    compilation.diagnostics().forEach(listener::warned);
    return program;
  }

  private RecordedCommand load(List<Program> programs) {
    collectCoverage();
    simulation().unload(current.programs.keySet());
    current = new Loaded(simulation(), new TreeMap<>());
    return new RecordedCommand("load", deploy(programs).files());
  }

  private RecordedCommand deploy(List<Program> programs) {
    return deploy(programs, false);
  }

  /** No app starts before all have been accepted. */
  private RecordedCommand deploy(List<Program> programs, boolean keepsState) {
    collectCoverage();
    NavigableMap<String, Program> all = new TreeMap<>(current.programs);
    NavigableMap<String, Program> named = AppNames.of(programs);
    simulation().deploy(named, keepsState).stream()
        .filter(warning -> !warning.code().equals(Verdict.DEAD_CASE))
        .forEach(listener::warned);
    all.putAll(named);
    current = new Loaded(simulation(), all);
    simulation().start(listener::crashed);
    return new RecordedCommand(
        keepsState ? "replace" : "deploy", programs.stream().map(Program::name).toList());
  }
}
