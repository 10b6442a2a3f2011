package coda.cli.commands;

import coda.cli.report.Workspace;
import coda.host.fleet.Fleet;
import coda.host.fleet.FleetTopics;
import coda.host.mqtt.Broker;
import coda.support.Escapes;
import coda.support.Prose;
import coda.vm.json.JsonValue;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that connects to a fleet's broker. */
abstract class FleetBrokerCommand extends Subcommand {
  private static final int HOSTS_SHOWN = 8;

  @Option(names = "--fleet", required = true, paramLabel = "NAME", description = "The fleet.")
  private String fleet = "";

  @Mixin private MqttFlags mqtt = new MqttFlags();

  FleetBrokerCommand(Workspace workspace) {
    super(workspace);
  }

  final Fleet connect() {
    Optional<Broker> broker = mqtt.broker(workspace);
    require(broker.isPresent(), "--mqtt must name the fleet's broker");
    return new Fleet(broker.orElseThrow(), new FleetTopics(fleet));
  }

  /** Prints each line with the hosts that have it in common. */
  final void printGrouped(Map<String, List<String>> hostsByLine) {
    hostsByLine.forEach(
        (line, hosts) ->
            workspace
                .out()
                .print(Escapes.visible(line) + "\n  " + Escapes.visible(named(hosts)) + "\n"));
  }

  static String named(List<String> hosts) {
    return Prose.count(hosts.size(), "host") + ": " + Prose.abridged(hosts, HOSTS_SHOWN, "and");
  }

  static String withReason(String line, JsonValue entry) {
    return line
        + entry
            .string("reason")
            .filter(reason -> !reason.isEmpty())
            .map(reason -> ": " + reason)
            .orElse("");
  }
}
