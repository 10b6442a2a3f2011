package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.host.fleet.Fleet;
import coda.host.fleet.FleetVerifier;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.text.SourceFiles;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description = "Judge an app on every published profile, and group the hosts by their verdicts.")
final class FleetVerify extends FleetBrokerCommand {
  @Parameters(paramLabel = "APP", description = "A .coda file, or a bundle.")
  private String app = "";

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Its name on the hosts (default: that of the file).")
  private @Nullable String name;

  @Option(names = "--format", paramLabel = "text|json", description = "How to print the groups.")
  private VerifyCommand.Format format = VerifyCommand.Format.TEXT;

  @Mixin private HostFlags limits = new HostFlags();

  FleetVerify(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    FleetVerifier census =
        new FleetVerifier(
            name == null ? SourceFiles.appNameOf(app) : name,
            workspace.compile(app),
            () -> limits.builder(List.of(), workspace).onProgress(line -> {}));
    Map<String, byte[]> profiles;
    try (Fleet fleet = connect()) {
      profiles = fleet.profiles();
    }
    require(!profiles.isEmpty(), "no host of this fleet has published a profile");
    ExitCode exit = ExitCode.DONE;
    for (FleetVerifier.Group group : census.verify(profiles)) {
      exit =
          exit.or(
              switch (group.outcome()) {
                case VIABLE -> ExitCode.DONE;
                case REJECTED -> ExitCode.REJECTED;
                case UNDECIDED -> ExitCode.LIMIT;
                case ERROR -> ExitCode.BAD_INPUT;
              });
      if (format == VerifyCommand.Format.JSON) {
        Json.line(
            workspace.out().writer(),
            Json.string("app", app)
                .and(Json.strings("hosts", group.hosts()))
                .and(Json.string("verdict", ResultJson.word(group.outcome())))
                .and(Json.objects("failures", group.failures())));
      } else {
        workspace
            .out()
            .report(
                ResultJson.word(group.outcome())
                    + ": "
                    + Escapes.visible(named(group.hosts()))
                    + "\n"
                    + (group.outcome() == FleetVerifier.Outcome.VIABLE
                        ? ""
                        : group.text().replaceFirst("^(rejected|undecided): .*\n", ""))
                    + "\n");
      }
    }
    if (format == VerifyCommand.Format.TEXT) {
      workspace
          .out()
          .print(
              Prose.count(profiles.size(), "profile")
                  + ", "
                  + Prose.count(census.verifications(), "verification")
                  + "\n");
    }
    return exit;
  }
}
