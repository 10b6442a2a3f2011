package coda.cli.commands;

import coda.cli.report.Workspace;
import coda.context.Source;
import coda.support.text.SourceFiles;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The commands that work on many hosts, through their broker. */
@Command(
    name = "fleet",
    description = "Verify and deploy apps on many hosts, through an MQTT broker.",
    synopsisSubcommandLabel = "COMMAND")
public final class FleetCommand {
  private static final int MAX_KEY_MEGABYTES = 1;

  private FleetCommand() {}

  public static CommandLine of(Workspace workspace) {
    return new CommandLine(new FleetCommand())
        .addSubcommand(new FleetKeygen(workspace))
        .addSubcommand(new FleetVerify(workspace))
        .addSubcommand(new FleetDeploy(workspace))
        .addSubcommand(new FleetUndeploy(workspace))
        .addSubcommand(new FleetStatus(workspace));
  }

  static Source keyFile(String name, Workspace workspace) {
    return SourceFiles.read(workspace.resolve(name), name, MAX_KEY_MEGABYTES);
  }
}
