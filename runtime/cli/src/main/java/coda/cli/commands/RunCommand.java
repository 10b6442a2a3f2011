package coda.cli.commands;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.cli.report.ExitCode;
import coda.cli.report.OutputChannel;
import coda.cli.report.Workspace;
import coda.context.DiagnosticException;
import coda.context.host.FactChange;
import coda.host.Plugins;
import coda.host.sensors.Sensors;
import coda.support.DeepStack;
import coda.support.Escapes;
import coda.vm.App;
import coda.vm.Host;
import coda.vm.Internals;
import coda.vm.Program;
import coda.vm.RejectedException;
import coda.vm.RunException;
import coda.vm.runtime.EventLines;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs one app in this process, on the real clock or on the times of a recorded stream. */
@Command(name = "run", description = "Verify an app on a host and, if it is viable, run it.")
public final class RunCommand extends AppCommand {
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

  private @Nullable Sensors sensors;
  private @Nullable OutputChannel emitted;
  private ExitCode exit = ExitCode.DONE;

  public RunCommand(Workspace workspace) {
    super(workspace);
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
    if (emittedFile != null) {
      host.onEvent(
          (app, event) ->
              requireNonNull(emitted)
                  .print(Escapes.visibleJson(EventLines.write(event.name(), event.json())) + "\n"));
    }
    return host.onError((app, error) -> fail(error))
        .onWarning((app, warning) -> workspace.report(List.of(warning)));
  }

  @Override
  ExitCode run(Program program, Host host) {
    try (InputStream input =
            events == null ? InputStream.nullInputStream() : EventFeed.open(events, workspace);
        App app = unverified ? host.loadUnverified(program) : host.load(program);
        Writer file = openEmitted()) {
      emitted = file == null ? workspace.out() : new OutputChannel(file, false);
      workspace.report(
          app.verdict().warnings().stream()
              .filter(warning -> !warning.code().equals(Verdict.DEAD_CASE))
              .toList());
      if (timeField == null) {
        host.setClock(Instant.now());
      }
      // On the clock of a stream, the date is not known before the first line.
      if (timeField == null
          || !Internals.definition(program).needsDate(Internals.runtime(host).context())) {
        app.start();
      }
      if (events == null) {
        runInRealTime(new WallClock(Internals.runtime(host), this::flush), program, host);
      } else {
        replay(events, input, program, host, app);
        startOnce(app);
      }
    } catch (RejectedException e) {
      workspace.report(e.verdict().warnings());
      workspace.complain(e.verdict().render());
      return ExitCode.of(e.verdict());
    } catch (RunException e) {
      fail(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return exit;
  }

  private static void startOnce(App app) {
    if (app.state() == App.State.LOADED) {
      app.start();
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
  private void runInRealTime(WallClock clock, Program program, Host host) {
    Sensors machine = sensors;
    if (events == null && !canStillAct(program, host)) {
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
  private void replay(String file, InputStream input, Program program, Host host, App app) {
    EventLines lines = new EventLines(Internals.runtime(host), timeField, () -> startOnce(app));
    WallClock clock = new WallClock(Internals.runtime(host), this::flush);
    FutureTask<Host> timers =
        new FutureTask<>(
            () ->
                DeepStack.call(
                    () -> {
                      if (timeField == null) {
                        runInRealTime(clock, program, host);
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
                long due = Internals.runtime(host).nextTick();
                lines.deliver(line);
                if (Internals.runtime(host).nextTick() < due) {
                  clock.setFed(true);
                }
              },
              this::flush);
      clock.setFed(false);
      if (canStillAct(program, host)) {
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

  /** Tells whether time or a change of facts can still make the app do anything. */
  private static boolean canStillAct(Program program, Host host) {
    return Internals.definition(program).hasGoalHandlers() || Internals.runtime(host).hasTimers();
  }

  private void flush() {
    workspace.out().flush();
    requireNonNull(emitted).flush();
  }

  private void fail(RunException error) {
    workspace.report(List.of(error.diagnostic()));
    exit = exit.or(ExitCode.ofRun(error.diagnostic()));
  }
}
