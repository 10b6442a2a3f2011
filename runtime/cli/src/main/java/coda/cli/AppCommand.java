package coda.cli;

import coda.context.DiagnosticException;
import coda.vm.Host;
import coda.vm.Program;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that takes one app and one host, and reports the errors of both in one run. */
abstract class AppCommand extends Subcommand {
  @Parameters(paramLabel = "APP", description = "A .coda file, or a bundle.")
  private String app = "";

  @Option(names = "--host", paramLabel = "H", description = HostLimits.HOST_HELP)
  private @Nullable String hostFiles;

  @Mixin private HostLimits limits = new HostLimits();

  AppCommand(Workspace workspace) {
    super(workspace);
  }

  abstract Exit run(Program program, Host host);

  Host.Builder configure(Host.Builder host) {
    return host;
  }

  final boolean hasHost() {
    return hostFiles != null;
  }

  private Host host() {
    Host host = configure(limits.builder(hostFiles, workspace)).build();
    workspace.report(host.warnings());
    return host;
  }

  @Override
  final Exit run() {
    Program program;
    try {
      program = workspace.compile(app);
    } catch (DiagnosticException e) {
      Exit exit = refuse(e);
      host();
      return exit;
    }
    return run(program, host());
  }
}
