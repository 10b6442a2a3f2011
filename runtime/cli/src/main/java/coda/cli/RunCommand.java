package coda.cli;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.support.DeepStack;
import coda.vm.App;
import coda.vm.EventLines;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RejectedException;
import coda.vm.RunException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Verify an app on a host and, if it is viable, run it.")
final class RunCommand extends AppCommand {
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

  private @Nullable Output emitted;
  private Exit exit = Exit.DONE;

  RunCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  Host.Builder configure(Host.Builder host) {
    if (emittedFile != null) {
      host.onEvent((app, event) -> requireNonNull(emitted).print(EventLines.write(event) + "\n"));
    }
    return host.onError((app, error) -> fail(error))
        .onWarning((app, warning) -> workspace.report(List.of(warning)));
  }

  @Override
  Exit run(Program program, Host host) {
    if (timeField != null && events == null) {
      workspace.complain("coda run: --time needs --events\n  help: see `coda run --help`\n");
      return Exit.BAD_INPUT;
    }
    try (InputStream input =
            events == null ? InputStream.nullInputStream() : EventFeed.open(events, workspace);
        App app = unverified ? host.loadUnverified(program) : host.load(program);
        Writer file = openEmitted()) {
      emitted = file == null ? workspace.out() : new Output(file, false);
      workspace.report(
          app.verdict().warnings().stream()
              .filter(warning -> !warning.code().equals(Verdict.DEAD_CASE))
              .toList());
      app.start();
      if (events == null) {
        new WallClock(host, this::flush).keepTime();
      } else {
        replay(events, input, host);
      }
    } catch (RejectedException e) {
      workspace.report(e.verdict().warnings());
      workspace.complain(e.verdict().render());
      return Exit.of(e.verdict());
    } catch (RunException e) {
      fail(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return exit;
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

  /** On the real clock, timers run beside the stream, and go on after its end. */
  private void replay(String file, InputStream input, Host host) {
    EventLines lines = new EventLines(host, timeField);
    WallClock clock = new WallClock(host, this::flush);
    FutureTask<Host> timers =
        new FutureTask<>(
            () ->
                DeepStack.call(
                    () -> {
                      if (timeField == null) {
                        clock.keepTime();
                      }
                      return host;
                    }));
    Thread thread = new Thread(timers, "timers");
    thread.setDaemon(true);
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
      timers.get();
      exit = exit.or(clean ? Exit.DONE : Exit.BAD_INPUT);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      timers.cancel(true);
    }
  }

  private void flush() {
    workspace.out().flush();
    requireNonNull(emitted).flush();
  }

  private void fail(RunException error) {
    workspace.report(List.of(error.diagnostic()));
    exit = exit.or(Exit.ofRun(error.diagnostic()));
  }
}
