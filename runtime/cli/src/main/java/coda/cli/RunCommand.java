package coda.cli;

import coda.analysis.Verdict;
import coda.vm.App;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RejectedException;
import coda.vm.RunException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Verify an app on a host and, if it is viable, run it.")
final class RunCommand extends AppCommand {
  @Option(names = "--no-verify", description = "Run it unverified, so that it may fail to adapt.")
  private boolean unverified;

  private Exit exit = Exit.DONE;

  RunCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  Exit run(Program program, Host host) {
    try (App app = unverified ? host.loadUnverified(program) : host.load(program)) {
      workspace.report(
          app.verdict().warnings().stream()
              .filter(warning -> !warning.code().equals(Verdict.DEAD_CASE))
              .toList());
      app.start();
      keepTime(host);
      return exit;
    } catch (RejectedException e) {
      workspace.report(e.verdict().warnings());
      workspace.complain(e.verdict().render());
      return Exit.of(e.verdict());
    } catch (RunException e) {
      fail(e);
      return exit;
    }
  }

  @Override
  Host.Builder configure(Host.Builder host) {
    return host.onError((app, error) -> fail(error));
  }

  private void fail(RunException error) {
    workspace.report(List.of(error.diagnostic()));
    exit = exit.or(Exit.ofRun(error.diagnostic()));
  }

  /**
   * Moves the host's clock with the real one while there are timers. A tick that is late is run
   * late, and none is skipped.
   */
  private void keepTime(Host host) {
    long start = System.nanoTime();
    Duration due = Duration.ZERO;
    for (Optional<Duration> wait = host.nextTimer(); wait.isPresent(); wait = host.nextTimer()) {
      workspace.out().flush();
      due = due.plus(wait.get());
      try {
        TimeUnit.NANOSECONDS.sleep(
            TimeUnit.NANOSECONDS.convert(due.minusNanos(System.nanoTime() - start)));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return;
      }
      host.advance(wait.get());
    }
  }
}
