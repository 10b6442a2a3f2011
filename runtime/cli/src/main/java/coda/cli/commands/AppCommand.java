package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.context.DiagnosticException;
import coda.vm.Host;
import coda.vm.Program;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that takes some apps and one host, and reports the errors of all in one run. */
abstract class AppCommand extends Subcommand {
  static final String APP_HELP = "A .coda file, or a bundle.";

  @Option(names = "--host", paramLabel = "H", description = HostFlags.HOST_HELP)
  private @Nullable String hostFiles;

  @Mixin HostFlags limits = new HostFlags();

  AppCommand(Workspace workspace) {
    super(workspace);
  }

  /** Returns the files of the apps. */
  abstract List<String> apps();

  abstract ExitCode run(List<Program> programs, Host host);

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
    List<Program> programs = new ArrayList<>();
    ExitCode exit = ExitCode.DONE;
    for (String app : apps()) {
      try {
        programs.add(workspace.compile(app));
      } catch (DiagnosticException e) {
        exit = exit.or(refuse(e));
      }
    }
    Host host = host();
    return exit == ExitCode.DONE ? run(programs, host) : exit;
  }
}
