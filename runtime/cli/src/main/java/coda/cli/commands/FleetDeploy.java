package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.context.Source;
import coda.context.host.Query;
import coda.support.text.SourceFiles;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "deploy",
    description = "Sign an app, and publish it for each host to verify and run.")
final class FleetDeploy extends FleetOrderCommand {
  @Parameters(paramLabel = "APP", description = "A .coda file, or a bundle.")
  private String app = "";

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Its name on the hosts (default: that of the file).")
  private @Nullable String name;

  @Option(
      names = "--where",
      paramLabel = "GOAL",
      description = "Only on the hosts where this holds.")
  private @Nullable String where;

  FleetDeploy(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    Optional.ofNullable(where).ifPresent(goal -> Query.parse(new Source("--where", goal)));
    return order(
        name == null ? SourceFiles.appNameOf(app) : name, workspace.compile(app).bundle(), where);
  }
}
