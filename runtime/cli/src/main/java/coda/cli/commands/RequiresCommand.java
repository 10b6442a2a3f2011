package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.vm.Host;
import coda.vm.Program;
import picocli.CommandLine.Command;

@Command(
    name = "requires",
    description = "Say what an app needs of a host and, with --host, what that one lacks.")
public final class RequiresCommand extends AppCommand {
  public RequiresCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run(Program program, Host host) {
    String text = hasHost() ? host.remedies(program) : host.requirement(program);
    workspace.err().status("");
    workspace.out().print(text);
    return ExitCode.DONE;
  }
}
