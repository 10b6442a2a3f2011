package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "start",
    description = "Verify an app that is stopped or has failed, and start it again.")
public final class StartCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", description = "The app's name.")
  private String name = "";

  @Mixin private ConnectionFlags connection = new ConnectionFlags();

  public StartCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    return DeployCommand.report(connection.client(workspace).start(name), workspace);
  }
}
