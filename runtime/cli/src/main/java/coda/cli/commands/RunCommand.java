package coda.cli.commands;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.cli.console.AppNames;
import coda.cli.report.ExitCode;
import coda.cli.report.OutputChannel;
import coda.cli.report.Workspace;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.host.FactChange;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.host.Plugins;
import coda.host.sensors.Sensors;
import coda.support.DeepStack;
import coda.support.Escapes;
import coda.vm.Host;
import coda.vm.Internals;
import coda.vm.Output;
import coda.vm.Program;
import coda.vm.RejectedException;
import coda.vm.runtime.EventLines;
import coda.vm.simulation.Simulation;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs apps in this process, on the real clock or on the times of a recorded stream. */
@Command(name = "run", description = "Verify apps on a host and, if they are viable, run them.")
public final class RunCommand extends AppCommand {
  @Parameters(paramLabel = "APP", arity = "1..*", description = APP_HELP)
  private List<String> apps = new ArrayList<>();

  @Option(
      names = "--outputs",
      description = "Print each output as it comes and goes, with the apps that publish it.")
  private boolean showsOutputs;

  @Option(names = "--no-verify", description = "Run it unverified, so that it may fail to adapt.")
  private boolean unverified;

  @Option(
      names = "--events",
      paramLabel = "FILE",
      description = "Deliver each line of a JSON Lines file as an event; - is standard input.")
  private @Nullable String events;

  @Option(
      names = "--time",
      paramLabel = "FIELD",
      description = "Take the clock from this field of each event, and end with the last.")
  private @Nullable String timeField;

  @Option(
      names = "--emitted",
      paramLabel = "FILE",
      description = "Write the events that the app emits as JSON Lines; - is standard output.")
  private @Nullable String emittedFile;

  @Option(
      names = "--sensors",
      description = "Keep facts about this machine current, for as long as the app can react.")
  private boolean senses;

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description = "Take externs from the jars in this directory.")
  private @Nullable String plugins;

  /** Ends the run, since nothing is left to take its events. */
  private static final class NoAppStarted extends RuntimeException {}

  private Function<Fact, List<String>> publishers = fact -> List.of();
  private @Nullable Sensors sensors;
  private @Nullable OutputChannel emitted;
  private ExitCode exit = ExitCode.DONE;

  public RunCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  List<String> apps() {
    return apps;
  }

  @Override
  Host.Builder configure(Host.Builder host) {
    require(timeField == null || events != null, "--time needs --events");
    require(timeField == null || !senses, "--sensors needs the real clock, and --time replaces it");
    if (timeField == null) {
      limits.onSystemClock(host);
    }
    if (senses) {
      sensors = new Sensors(workspace.directory());
      host.source(sensors.hostFile());
    }
    if (plugins != null) {
      Plugins.load(workspace.resolve(plugins), plugins, host);
    }
    if (showsOutputs) {
      host.onOutput(this::show);
    }
    if (emittedFile != null) {
      host.onEvent(
          (app, event) ->
              requireNonNull(emitted)
                  .print(Escapes.visibleJson(EventLines.write(event.name(), event.json())) + "\n"));
    }
    return host.onError((app, error) -> fail(error.diagnostic()))
        .onWarning((app, warning) -> workspace.report(List.of(warning)));
  }

  @Override
  ExitCode run(List<Program> programs, Host host) {
    Simulation simulation = new Simulation(host, !unverified);
    publishers = Internals.runtime(host).publications()::namesOfPublishers;
    try (InputStream input =
        events == null ? InputStream.nullInputStream() : EventFeed.open(events, workspace)) {
      // This command never restarts, so what a restart would do is of no concern.
      workspace.report(
          simulation.deploy(AppNames.of(programs)).stream()
              .filter(
                  warning -> !List.of(Verdict.DEAD_CASE, Verdict.RESTART).contains(warning.code()))
              .toList());
      try (Writer file = openEmitted()) {
        emitted = file == null ? workspace.out() : new OutputChannel(file, false);
        runLoaded(simulation, input, programs, host);
      }
    } catch (RejectedException e) {
      workspace.report(e.verdict().warnings());
      workspace.complain(e.verdict().render());
      return ExitCode.of(e.verdict());
    } catch (NoAppStarted e) {
      // Each start has been reported.
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return exit;
  }

  private void runLoaded(
      Simulation simulation, InputStream input, List<Program> programs, Host host) {
    if (timeField == null) {
      host.setClock(Instant.now());
    }
    // On the clock of a stream, the date is not known before the first line.
    if (timeField == null
        || programs.stream()
            .noneMatch(
                program ->
                    Internals.definition(program).needsDate(Internals.runtime(host).context()))) {
      start(simulation);
    }
    if (events == null) {
      runInRealTime(new WallClock(Internals.runtime(host), this::flush), programs, host);
    } else {
      replay(events, input, programs, host, simulation);
      start(simulation);
    }
  }

  /** Starts the apps, unless that has been done. */
  private void start(Simulation simulation) {
    List<Diagnostic> errors = new ArrayList<>();
    simulation.start(errors::add);
    errors.forEach(this::fail);
    if (errors.size() == simulation.apps().size()) {
      throw new NoAppStarted();
    }
  }

  private @Nullable Writer openEmitted() throws IOException {
    if (emittedFile == null || emittedFile.equals("-")) {
      return null;
    }
    Path file = workspace.resolve(emittedFile);
    if (events != null
        && !events.equals("-")
        && Files.exists(file)
        && Files.isSameFile(file, workspace.resolve(events))) {
      throw Workspace.fileError(
          emittedFile,
          "the emitted events would overwrite those that come in",
          "name another file");
    }
    workspace.save(emittedFile, "", "the emitted events", ".jsonl");
    return Files.newBufferedWriter(file);
  }

  /** Runs the timers, and polls the sensors if there are any, for as long as the app can act. */
  private void runInRealTime(WallClock clock, List<Program> programs, Host host) {
    Sensors machine = sensors;
    if (events == null && !canStillAct(programs, host)) {
      return;
    }
    if (machine == null) {
      clock.run();
      return;
    }
    clock.run(
        Sensors.PERIOD,
        () -> {
          FactChange readings = machine.change();
          try {
            host.change(
                readings.retracted().stream().map(Object::toString).toList(),
                readings.told().stream().map(Object::toString).toList());
          } catch (DiagnosticException e) {
            workspace.report(e.diagnostics());
          }
        });
  }

  /** On the real clock, timers run beside the stream, and go on after its end. */
  private void replay(
      String file, InputStream input, List<Program> programs, Host host, Simulation simulation) {
    EventLines lines = new EventLines(Internals.runtime(host), timeField, () -> start(simulation));
    WallClock clock = new WallClock(Internals.runtime(host), this::flush);
    FutureTask<Host> timers =
        new FutureTask<>(
            () ->
                DeepStack.call(
                    () -> {
                      if (timeField == null) {
                        runInRealTime(clock, programs, host);
                      }
                      return host;
                    }));
    Thread thread = new Thread(timers, "timers");
    thread.setDaemon(true);
    clock.setFed(true);
    thread.start();
    try {
      boolean clean =
          EventFeed.run(
              file,
              input,
              workspace,
              clock,
              line -> {
                if (timeField == null) {
                  clock.catchUp();
                }
                lines.deliver(line);
              },
              this::flush);
      clock.setFed(false);
      if (canStillAct(programs, host)) {
        timers.get();
      }
      exit = exit.or(clean ? ExitCode.DONE : ExitCode.BAD_INPUT);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      timers.cancel(true);
    }
  }

  /** Tells whether time or a change of facts can still make an app do anything. */
  private static boolean canStillAct(List<Program> programs, Host host) {
    return programs.stream()
            .map(Internals::definition)
            .anyMatch(app -> app.hasGoalHandlers() || !app.context().outputs().isEmpty())
        || Internals.runtime(host).hasTimers();
  }

  private void show(Output output) {
    Fact fact =
        new Fact(
            new Predicate(output.name(), output.values().size()),
            output.values().stream().map(Constant::of).toList());
    List<String> apps = publishers.apply(fact);
    workspace
        .out()
        .print(
            Escapes.visible(
                    output.holds() ? "+ " + fact + "   % " + String.join(", ", apps) : "- " + fact)
                + "\n");
  }

  private void flush() {
    workspace.out().flush();
    requireNonNull(emitted).flush();
  }

  private void fail(Diagnostic error) {
    workspace.report(List.of(error));
    exit = exit.or(ExitCode.ofRun(error));
  }
}
