package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "undeploy", description = "Remove an app, and its facts, from every host.")
final class FleetUndeploy extends FleetOrderCommand {
  @Parameters(paramLabel = "NAME", description = "The app's name.")
  private String name = "";

  FleetUndeploy(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    return order(name, new byte[0], null);
  }
}
