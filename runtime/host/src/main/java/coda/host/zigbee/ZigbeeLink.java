package coda.host.zigbee;

import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.host.drive.Control;
import coda.host.house.HouseLink;
import coda.host.house.HouseListener;
import coda.host.mqtt.BrokerConnection;
import coda.host.mqtt.Message;
import coda.host.mqtt.MessageProblems;
import coda.host.mqtt.MqttLink;
import coda.host.mqtt.Received;
import coda.host.service.DropLog;
import coda.host.service.LinkStatus;
import io.vertx.core.Context;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The link to Zigbee2MQTT, over a connection of its own to the broker. */
public final class ZigbeeLink implements HouseLink {
  /** A Zigbee network carries a few dozen messages a second, and commands need some of those. */
  private static final Duration BETWEEN_QUESTIONS = Duration.ofMillis(100);

  /** A command that waits longer is dropped, so that none that is outdated follows an outage. */
  private static final Duration COMMAND_LIFE = Duration.ofSeconds(2);

  private static final Duration GRACE = Duration.ofSeconds(2);

  /** The Zigbee2MQTT to follow, the rooms of its devices, and the host's name at the broker. */
  public record Setup(ZigbeeAddress address, Rooms rooms, @Nullable String hostId) {}

  private final Setup setup;
  private final Context loop;
  private final MqttLink link;
  private final Consumer<String> console;
  private final MessageProblems problems;
  private volatile @Nullable ZigbeeNetwork network;

  public ZigbeeLink(Setup setup, UUID host, Context loop, DropLog drops, Consumer<String> console) {
    this.setup = setup;
    this.loop = loop;
    this.console = console;
    this.problems = new MessageProblems(drops);
    // The id differs from that of --mqtt, since two clients with one id evict each other.
    String id = "codaz" + host.toString().replace("-", "").substring(0, 18);
    BrokerConnection.Login login =
        new BrokerConnection.Login(id, true, null, ZigbeeDirectory.MAX_MEGABYTES << 20);
    this.link = new MqttLink(loop, setup.address.broker(), login, console);
  }

  @Override
  public void open(HouseListener listener) {
    ZigbeeNetwork opened = new ZigbeeNetwork(setup.address, setup.rooms, listener, new World());
    network = opened;
    link.open(List.of(new Messages(opened)));
    loop.runOnContext(
        run -> loop.owner().setPeriodic(BETWEEN_QUESTIONS.toMillis(), timer -> opened.askNext()));
  }

  @Override
  public void send(String device, String property, Constant value) {
    ZigbeeNetwork opened = network;
    if (opened != null) {
      loop.runOnContext(run -> opened.send(new Control(device, property), value));
    }
  }

  @Override
  public void close() throws InterruptedException, ExecutionException {
    link.close(GRACE, () -> false).get();
  }

  @Override
  public LinkStatus status() {
    LinkStatus broker = link.status();
    ZigbeeNetwork opened = network;
    if (broker.state() != LinkStatus.State.UP || opened == null) {
      return status(broker.state(), broker.reason());
    } else if (!opened.isBridgeOnline()) {
      return status(LinkStatus.State.DOWN, "Zigbee2MQTT is offline; start it, or see its log");
    }
    return opened.isListed()
        ? status(LinkStatus.State.UP, null)
        : status(LinkStatus.State.STUCK, noList());
  }

  private LinkStatus status(LinkStatus.State state, @Nullable String reason) {
    return new LinkStatus("zigbee2mqtt", setup.address.toString(), state, reason);
  }

  private String noList() {
    return setup.address.noList() + "; " + ZigbeeAddress.ADVICE;
  }

  @Override
  public List<String> problems() {
    return problems.all();
  }

  private final class Messages implements MqttLink.Subscriber {
    private final ZigbeeNetwork network;

    Messages(ZigbeeNetwork network) {
      this.network = network;
    }

    @Override
    public List<String> filters() {
      return network.filters();
    }

    @Override
    public boolean mayHaveManyRetained() {
      return true;
    }

    @Override
    public CompletableFuture<?> receive(Received message) {
      return network.receive(message);
    }

    @Override
    public void connected() {
      if (!network.isListed()) {
        console.accept(
            "warning: " + setup.address.noList() + "\n  help: " + ZigbeeAddress.ADVICE + "\n");
      }
      network.connected();
    }

    @Override
    public void disconnected() {
      network.disconnected();
    }
  }

  private final class World implements ZigbeeNetwork.Surroundings {
    @Override
    public void publish(String topic, JsonObject payload) {
      link.publishAtOnce(
          new Message(topic, payload.toBuffer(), false), Instant.now().plus(COMMAND_LIFE));
    }

    @Override
    public void log(String lines) {
      console.accept(lines);
    }

    @Override
    public void judge(String topic, Optional<DiagnosticException> problem) {
      problems.record(topic, problem.stream().toList());
    }

    @Override
    public long nanoTime() {
      return System.nanoTime();
    }
  }
}
