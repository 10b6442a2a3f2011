package coda.host;

import coda.host.fleet.FleetMember;
import coda.host.homeassistant.Endpoint;
import coda.host.https.Authorities;
import coda.host.mqtt.Broker;
import coda.host.mqtt.Mapping;
import coda.host.webhook.Webhook;
import coda.host.zigbee.ZigbeeLink;
import coda.vm.Host;
import coda.vm.exec.ResourceQuota;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The configuration of a {@link Server}.
 *
 * @param host the host's files, externs and limits on verification
 * @param observes whether commands and events are only logged
 * @param mqtt null for a host without a broker
 * @param homeAssistant null for a host without one
 * @param zigbee null for a host without Zigbee2MQTT
 * @param console receives the lines of the host's log, from any thread
 */
public record Settings(
    Host.Builder host,
    ResourceQuota.Limits limits,
    Data data,
    Address address,
    World world,
    boolean observes,
    @Nullable Mqtt mqtt,
    List<Webhook> webhooks,
    Authorities authorities,
    @Nullable Endpoint homeAssistant,
    ZigbeeLink.@Nullable Setup zigbee,
    Map<String, String> environment,
    Consumer<String> console) {
  /** Returns the name that the host was given for its brokers, if any. */
  @Nullable String hostId() {
    return mqtt != null ? mqtt.hostId : zigbee != null ? zigbee.hostId() : null;
  }

  /**
   * The data folder, what messages call it, and whether to drop its changes to the host's facts.
   */
  public record Data(Path folder, String name, boolean resetsContext) {}

  /** Where the host gets its time and its facts about the machine. */
  public enum World {
    /** The real clock, and no sensors. */
    REAL,
    /** The real clock, and the machine's sensors. */
    SENSED,
    /** A virtual clock, which moves only on request, and no sensors. */
    SIMULATED
  }

  /** Where to listen, and how many requests a second each token may make. */
  public record Address(String bind, int port, @Nullable Tls tls, long rate) {}

  /** The PEM files of a certificate chain and its key. */
  public record Tls(Path certificate, Path key) {}

  /** A broker, what its topics mean, the host's name there, and the fleet to join, if any. */
  public record Mqtt(
      Broker broker,
      Mapping mapping,
      @Nullable String hostId,
      FleetMember.@Nullable Identity fleet) {}
}
