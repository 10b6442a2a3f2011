package coda.cli;

import coda.host.sensors.Sensors;
import picocli.CommandLine.Command;

@Command(
    name = "probe",
    description = "Print what the sensors say about this machine, as a host file.")
final class ProbeCommand extends Subcommand {
  ProbeCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  Exit run() {
    workspace.out().print(new Sensors(workspace.directory()).hostFile().text());
    return Exit.DONE;
  }
}
