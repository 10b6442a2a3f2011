package coda.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "undeploy", description = "Remove an app, and its facts, from every host.")
final class FleetUndeploy extends FleetOrder {
  @Parameters(paramLabel = "NAME", description = "The app's name.")
  private String name = "";

  FleetUndeploy(Workspace workspace) {
    super(workspace);
  }

  @Override
  Exit run() {
    return order(name, new byte[0], null);
  }
}
