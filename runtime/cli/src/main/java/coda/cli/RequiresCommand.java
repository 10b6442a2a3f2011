package coda.cli;

import coda.vm.Host;
import coda.vm.Program;
import picocli.CommandLine.Command;

@Command(
    name = "requires",
    description = "Say what an app needs of a host and, with --host, what that one lacks.")
final class RequiresCommand extends AppCommand {
  RequiresCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  Exit run(Program program, Host host) {
    String text = hasHost() ? host.remedies(program) : host.requirement(program);
    workspace.err().status("");
    workspace.out().print(text);
    return Exit.DONE;
  }
}
