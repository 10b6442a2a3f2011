package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.host.sensors.Sensors;
import picocli.CommandLine.Command;

@Command(
    name = "probe",
    description = "Print what the sensors say about this machine, as a host file.")
public final class ProbeCommand extends Subcommand {
  public ProbeCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    workspace.out().print(new Sensors(workspace.directory()).hostFile().text());
    return ExitCode.DONE;
  }
}
