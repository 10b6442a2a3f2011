package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.support.Escapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "undeploy", description = "Stop an app on a host, and drop its facts.")
public final class UndeployCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", description = "The app's name.")
  private String name = "";

  @Mixin private ConnectionFlags connection = new ConnectionFlags();

  public UndeployCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    connection.client(workspace).undeploy(name);
    workspace.out().print(Escapes.visible(name) + ": removed\n");
    return ExitCode.DONE;
  }
}
