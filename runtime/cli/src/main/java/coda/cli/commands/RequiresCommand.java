package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.vm.Host;
import coda.vm.Program;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "requires",
    description = "Say what an app needs of a host and, with --host, what that one lacks.")
public final class RequiresCommand extends AppCommand {
  @Parameters(paramLabel = "APP", description = APP_HELP)
  private String app = "";

  public RequiresCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  List<String> apps() {
    return List.of(app);
  }

  @Override
  ExitCode run(List<Program> programs, Host host) {
    Program program = programs.get(0);
    String text = hasHost() ? host.remedies(program) : host.requirement(program);
    workspace.err().status("");
    workspace.out().print(text);
    return ExitCode.DONE;
  }
}
