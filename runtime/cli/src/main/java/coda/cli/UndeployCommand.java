package coda.cli;

import coda.context.support.Escapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "undeploy", description = "Stop an app on a host, and drop its facts.")
final class UndeployCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", description = "The app's name.")
  private String name = "";

  @Mixin private Connection connection = new Connection();

  UndeployCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  Exit run() {
    connection.client(workspace).undeploy(name);
    workspace.out().print(Escapes.visible(name) + ": removed\n");
    return Exit.DONE;
  }
}
