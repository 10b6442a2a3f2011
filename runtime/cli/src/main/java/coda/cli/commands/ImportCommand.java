package coda.cli.commands;

import coda.cli.report.Workspace;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The commands that print a house as a host file, one for each system of home automation. */
@Command(
    name = "import",
    description = "Print the devices of a house as a host file.",
    synopsisSubcommandLabel = "SYSTEM")
public final class ImportCommand {
  private ImportCommand() {}

  public static CommandLine of(Workspace workspace) {
    return new CommandLine(new ImportCommand())
        .addSubcommand(new ImportHomeAssistant(workspace))
        .addSubcommand(new ImportZigbee(workspace));
  }
}
