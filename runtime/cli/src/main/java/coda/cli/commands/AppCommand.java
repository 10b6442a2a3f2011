package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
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

  @Option(names = "--host", paramLabel = "H", description = HostFlags.HOST_HELP)
  private @Nullable String hostFiles;

  @Mixin HostFlags limits = new HostFlags();

  AppCommand(Workspace workspace) {
    super(workspace);
  }

  abstract ExitCode run(Program program, Host host);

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
  final ExitCode run() {
    Program program;
    try {
      program = workspace.compile(app);
    } catch (DiagnosticException e) {
      ExitCode exit = refuse(e);
      host();
      return exit;
    }
    return run(program, host());
  }
}
