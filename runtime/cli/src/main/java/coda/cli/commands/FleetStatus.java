package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.host.fleet.Fleet;
import coda.host.fleet.OrderOutcome;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "status",
    description = "Show which hosts are online, and how their apps are doing.")
final class FleetStatus extends FleetBrokerCommand {
  @Option(
      names = "--format",
      paramLabel = "text|json",
      description = "Text groups the hosts; JSON has a line for each.")
  private VerifyCommand.Format format = VerifyCommand.Format.TEXT;

  FleetStatus(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    Map<String, List<String>> presence = new TreeMap<>(Comparator.reverseOrder());
    Map<String, List<String>> apps = new TreeMap<>();
    try (Fleet fleet = connect()) {
      for (Fleet.HostReport host : fleet.hosts()) {
        presence
            .computeIfAbsent(host.online() ? "online" : "offline", line -> new ArrayList<>())
            .add(host.id());
        linesOf(host.report())
            .forEach(line -> apps.computeIfAbsent(line, key -> new ArrayList<>()).add(host.id()));
        if (format == VerifyCommand.Format.JSON) {
          Json.line(
              workspace.out().writer(),
              Json.string("id", host.id())
                  .and(Json.bool("online", host.online()))
                  .and(
                      json -> {
                        json.writeFieldName("report");
                        json.writeRawValue(
                            host.report().fields().isEmpty()
                                ? "{}"
                                : host.report().span().text().replace('\n', ' '));
                      }));
        }
      }
    }
    if (format == VerifyCommand.Format.TEXT) {
      workspace.out().print(presence.isEmpty() ? "no host has joined this fleet\n" : "");
      printGrouped(presence);
      printGrouped(apps);
    }
    return ExitCode.DONE;
  }

  private static Stream<String> linesOf(JsonValue report) {
    return Stream.of(
            report.items("apps").stream()
                .map(
                    app ->
                        withReason(
                            app.required("name").string() + ": " + app.required("state").string(),
                            app)),
            report.items("orders").stream()
                .filter(
                    order ->
                        OrderOutcome.of(order)
                            .filter(Set.of(OrderOutcome.DEPLOYED, OrderOutcome.REMOVED)::contains)
                            .isEmpty())
                .map(
                    order ->
                        withReason(
                            order.required("app").string()
                                + ": the latest order: "
                                + order.required("outcome").string(),
                            order)),
            report.items("refused").stream()
                .map(
                    order ->
                        withReason(
                            order.required("app").string() + ": an order is refused", order)))
        .flatMap(lines -> lines);
  }
}
