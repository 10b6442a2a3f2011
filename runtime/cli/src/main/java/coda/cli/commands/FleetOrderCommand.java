package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.host.fleet.Fleet;
import coda.host.fleet.SigningKeys;
import coda.vm.json.JsonValue;
import java.security.PrivateKey;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that signs an order, and waits for the hosts that are online to report on it. */
abstract class FleetOrderCommand extends FleetBrokerCommand {
  private static final String SILENT = "no report yet";

  @Option(
      names = "--key",
      paramLabel = "FILE",
      description = "The key to sign with (default: fleet.key).")
  private String key = "fleet.key";

  @Option(
      names = "--wait",
      paramLabel = "S",
      converter = PositiveConverters.Seconds.class,
      description = "How long to wait for reports (default: 30).")
  private Duration patience = Duration.ofSeconds(30);

  FleetOrderCommand(Workspace workspace) {
    super(workspace);
  }

  final ExitCode order(String app, byte[] bundle, @Nullable String where) {
    PrivateKey secret = SigningKeys.readPrivate(FleetCommand.keyFile(key, workspace));
    try (Fleet fleet = connect()) {
      long version = fleet.order(app, bundle, where, secret);
      workspace.out().print(app + ": version " + version + " is published\n");
      workspace.out().flush();
      long end = System.nanoTime() + patience.toNanos();
      Map<String, List<String>> outcomes;
      do {
        outcomes =
            fleet.hosts().stream()
                .collect(
                    Collectors.groupingBy(
                        host -> outcome(host, app, version),
                        TreeMap::new,
                        Collectors.mapping(Fleet.HostReport::id, Collectors.toList())));
      } while (outcomes.containsKey(SILENT) && System.nanoTime() - end < 0);
      printGrouped(outcomes);
      return outcomes.keySet().stream()
          .map(FleetOrderCommand::exitFor)
          .reduce(ExitCode.DONE, ExitCode::or);
    }
  }

  private static ExitCode exitFor(String outcome) {
    return switch (outcome.split(":", 2)[0]) {
      case "rejected", "refused", "error" -> ExitCode.REJECTED;
      case "undecided", SILENT -> ExitCode.LIMIT;
      case "failed" -> ExitCode.RUN_ERROR;
      default -> ExitCode.DONE;
    };
  }

  private static String outcome(Fleet.HostReport host, String app, long version) {
    return about(app, host.report().items("orders"))
        .filter(order -> order.required("version").whole() >= version)
        .or(
            () ->
                about(app, host.report().items("refused"))
                    .filter(order -> order.required("version").whole() == version))
        .map(order -> withReason(order.required("outcome").string(), order))
        .orElse(host.online() ? SILENT : "offline; it will catch up");
  }

  private static Optional<JsonValue> about(String app, List<JsonValue> entries) {
    return entries.stream().filter(entry -> entry.required("app").string().equals(app)).findFirst();
  }
}
