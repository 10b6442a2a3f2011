package coda.host;

import coda.host.fleet.FleetMember;
import coda.host.mqtt.Broker;
import coda.host.mqtt.Mapping;
import coda.vm.Host;
import coda.vm.exec.ResourceQuota;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All that a host is started with.
 *
 * @param host its files, externs and limits on verification
 * @param console takes lines for whoever runs the host, from any thread
 */
public record Settings(
    Host.Builder host,
    ResourceQuota.Limits limits,
    Data data,
    Address address,
    World world,
    @Nullable Mqtt mqtt,
    Map<String, String> environment,
    Consumer<String> console) {
  /**
   * The data folder, what messages call it, and whether to drop its changes to the host's facts.
   */
  public record Data(Path folder, String name, boolean resetsContext) {}

  /** What the host knows of the machine that it is on. */
  public enum World {
    /** The time. */
    REAL,
    /** The time, and what sensors say. */
    SENSED,
    /** Nothing: its clock moves when it is told to. */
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
