package coda.cli.commands;

import coda.cli.remote.HostClient;
import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.support.Escapes;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "logs",
    description = "Print what an app on a host has printed lately, with its errors.")
public final class LogsCommand extends Subcommand {
  private static final long POLL_MILLIS = 250;

  @Parameters(paramLabel = "NAME", description = "The app's name.")
  private String name = "";

  @Option(
      names = {"-f", "--follow"},
      description = "Go on printing as more comes.")
  private boolean follows;

  @Mixin private ConnectionFlags connection = new ConnectionFlags();

  public LogsCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    HostClient client = connection.client(workspace);
    for (HostClient.Log log = client.log(name, 0); ; log = client.log(name, log.end())) {
      workspace
          .out()
          .print(workspace.out().isTerminal() ? Escapes.visibleLines(log.text()) : log.text());
      workspace.out().flush();
      if (!follows) {
        return ExitCode.DONE;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }
  }
}
