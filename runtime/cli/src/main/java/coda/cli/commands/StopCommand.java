package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.support.Escapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "stop", description = "Stop an app on a host, and keep its facts.")
public final class StopCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", description = "The app's name.")
  private String name = "";

  @Mixin private ConnectionFlags connection = new ConnectionFlags();

  public StopCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    connection.client(workspace).stop(name);
    workspace.out().print(Escapes.visible(name) + ": stopped\n");
    return ExitCode.DONE;
  }
}
