package coda.host;

import coda.host.fleet.FleetMember;
import coda.host.mqtt.BrokerConnection;
import coda.host.mqtt.MqttBridge;
import coda.host.mqtt.MqttLink;
import coda.host.service.DeviceLink;
import coda.host.service.HostService;
import coda.host.store.Store;
import io.vertx.core.Context;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Connects a host to the devices behind an MQTT broker. A host in a fleet takes its orders over the
 * same link.
 */
final class MqttSource implements DeviceSource {
  /** How long a stopping host waits for the messages that are under way. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private final Settings.Mqtt settings;
  private final UUID identity;
  private final Context loop;
  private final Consumer<String> console;

  MqttSource(Settings.Mqtt settings, UUID identity, Context loop, Consumer<String> console) {
    this.settings = settings;
    this.identity = identity;
    this.loop = loop;
    this.console = console;
  }

  @Override
  public Feed attach(HostService service, Store store) {
    settings
        .mapping()
        .warnings(service.declaredOutputs())
        .forEach(warning -> console.accept(warning.render()));
    MqttLink link = new MqttLink(loop, settings.broker(), login(), console);
    MqttBridge bridge = new MqttBridge(service, store, settings.mapping(), link, console);
    return new Feed() {
      private @Nullable FleetMember member;

      @Override
      public void start() {
        FleetMember.Identity fleet = settings.fleet();
        member = fleet == null ? null : new FleetMember(fleet, service, link, console);
        link.open(member == null ? List.of(bridge) : List.of(bridge, member));
      }

      @Override
      public List<DeviceLink> links() {
        return List.of(bridge);
      }

      @Override
      public void stop() throws InterruptedException, ExecutionException {
        if (member != null) {
          member.close();
        }
        bridge.stop();
        link.close(GRACE, () -> bridge.unpublished() > 0).get();
      }
    };
  }

  private BrokerConnection.Login login() {
    // An MQTT 3 broker need not accept a client id of more than 23 characters.
    String clientId = "coda" + identity.toString().replace("-", "").substring(0, 19);
    FleetMember.Identity fleet = settings.fleet();
    return fleet == null
        ? new BrokerConnection.Login(clientId, true, null, MqttBridge.MAX_PAYLOAD)
        : new BrokerConnection.Login(clientId, true, fleet.will(), FleetMember.MAX_ORDER_BYTES);
  }
}
