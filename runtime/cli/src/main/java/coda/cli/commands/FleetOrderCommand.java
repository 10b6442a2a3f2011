package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.host.fleet.Fleet;
import coda.host.fleet.OrderOutcome;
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
  /** How an order stands on one host: the line to print, and the exit code that it calls for. */
  private record Progress(String line, ExitCode exit) {
    static final Progress SILENT = new Progress("no report yet", ExitCode.LIMIT);
    static final Progress OFFLINE = new Progress("offline; it will catch up", ExitCode.DONE);
  }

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
      Map<Progress, List<String>> hosts;
      do {
        hosts =
            fleet.hosts().stream()
                .collect(
                    Collectors.groupingBy(
                        host -> progress(host, app, version),
                        Collectors.mapping(Fleet.HostReport::id, Collectors.toList())));
      } while (hosts.containsKey(Progress.SILENT) && System.nanoTime() - end < 0);
      Map<String, List<String>> hostsByLine = new TreeMap<>();
      hosts.forEach((progress, ids) -> hostsByLine.put(progress.line, ids));
      printGrouped(hostsByLine);
      return hosts.keySet().stream().map(Progress::exit).reduce(ExitCode.DONE, ExitCode::or);
    }
  }

  private static ExitCode exitFor(OrderOutcome outcome) {
    return switch (outcome) {
      case REJECTED, REFUSED, ERROR -> ExitCode.REJECTED;
      case UNDECIDED -> ExitCode.LIMIT;
      case FAILED -> ExitCode.RUN_ERROR;
      case DEPLOYED, REMOVED, NOT_SELECTED -> ExitCode.DONE;
    };
  }

  private static Progress progress(Fleet.HostReport host, String app, long version) {
    return about(app, host.report().items("orders"))
        .filter(order -> order.required("version").whole() >= version)
        .or(
            () ->
                about(app, host.report().items("refused"))
                    .filter(order -> order.required("version").whole() == version))
        .map(
            order ->
                new Progress(
                    withReason(order.required("outcome").string(), order),
                    OrderOutcome.of(order).map(FleetOrderCommand::exitFor).orElse(ExitCode.DONE)))
        .orElse(host.online() ? Progress.SILENT : Progress.OFFLINE);
  }

  private static Optional<JsonValue> about(String app, List<JsonValue> entries) {
    return entries.stream().filter(entry -> entry.required("app").string().equals(app)).findFirst();
  }
}
