package coda.cli;

import coda.context.Diagnostic;
import coda.vm.App;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RejectedException;
import coda.vm.RunException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Verify an app on a host and, if it is viable, run it.")
final class RunCommand extends AppCommand {
  @Option(names = "--no-verify", description = "Run it unverified, so that it may fail to adapt.")
  private boolean unverified;

  RunCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  Exit run(Program program, Host host) {
    try (App app = unverified ? host.loadUnverified(program) : host.load(program)) {
      workspace.report(app.verdict().warnings());
      app.start();
      return Exit.DONE;
    } catch (RejectedException e) {
      workspace.report(e.verdict().warnings());
      workspace.complain(e.verdict().render());
      return Exit.of(e.verdict());
    } catch (RunException e) {
      workspace.report(List.of(e.diagnostic()));
      return e.diagnostic().severity() == Diagnostic.Severity.LIMIT ? Exit.LIMIT : Exit.RUN_ERROR;
    }
  }
}
