package coda.cli.commands;

import coda.cli.report.Workspace;
import coda.host.mqtt.Broker;
import coda.host.zigbee.ZigbeeAddress;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of each command that joins a broker. */
final class MqttFlags {
  @Option(
      names = "--mqtt",
      paramLabel = "URL",
      description = "A broker: mqtt[s]://[USER@]HOST[:PORT]. The password is CODA_MQTT_PASSWORD.")
  private @Nullable String url;

  @Option(
      names = "--mqtt-ca",
      paramLabel = "FILE",
      description = "The PEM certificates to trust for it, in place of the system's.")
  private @Nullable String authority;

  /** Reads the URL of Zigbee2MQTT, whose broker is trusted by the same certificates. */
  ZigbeeAddress zigbee(String given, Workspace workspace) {
    return ZigbeeAddress.parse(given, "--zigbee2mqtt", certificates(workspace), System.getenv());
  }

  private @Nullable Path certificates(Workspace workspace) {
    return authority == null ? null : workspace.existing(authority);
  }

  Optional<Broker> broker(Workspace workspace) {
    return Optional.ofNullable(url)
        .map(given -> Broker.parse(given, certificates(workspace), System.getenv()));
  }
}
