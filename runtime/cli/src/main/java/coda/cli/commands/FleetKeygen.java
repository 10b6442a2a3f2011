package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.host.fleet.SigningKeys;
import coda.support.Escapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "keygen",
    description = "Write a key to sign with, NAME.key, and the one for hosts to trust, NAME.pub.")
final class FleetKeygen extends Subcommand {
  @Parameters(
      paramLabel = "NAME",
      arity = "0..1",
      description = "The start of the files' names (default: fleet).")
  private String name = "fleet";

  FleetKeygen(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    SigningKeys.generate(workspace.resolve(name), name);
    workspace.out().print(Escapes.visibleLines(name + ".key\n" + name + ".pub\n"));
    return ExitCode.DONE;
  }
}
