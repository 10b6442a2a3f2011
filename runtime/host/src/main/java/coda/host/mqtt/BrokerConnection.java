package coda.host.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import coda.support.ExceptionMessages;
import coda.support.text.Durations;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.mqtt.MqttConnAckMessage;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttDecoder;
import io.netty.handler.codec.mqtt.MqttEncoder;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttMessageIdVariableHeader;
import io.netty.handler.codec.mqtt.MqttMessageType;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.codec.mqtt.MqttSubAckMessage;
import io.netty.handler.codec.mqtt.MqttVersion;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.internal.net.NetSocketInternal;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a broker, in MQTT 3.1.1 on Netty's codec. It acknowledges nothing by itself,
 * and sends nothing twice. All calls belong on the dialer's event loop. When the connection ends,
 * each result that is still open fails.
 */
public final class BrokerConnection {
  private static final int KEEP_ALIVE_SECONDS = 15;
  private static final Duration PING_PERIOD = Duration.ofSeconds(5);
  private static final Duration MAX_SILENCE = Duration.ofSeconds(30);
  private static final int MAX_PACKET_ID = 65_535;
  private static final int SUBSCRIPTION_REFUSED = 0x80;

  /**
   * The content of the CONNECT packet, and the limit on incoming messages.
   *
   * @param persistent whether the broker is to keep subscriptions and messages while the client is
   *     away
   * @param will what the broker is to publish when the client vanishes
   * @param maxPayload the bytes past which an incoming payload is skipped
   */
  public record Login(
      String clientId, boolean persistent, @Nullable Message will, int maxPayload) {}

  /** A topic filter, and the highest QoS at which its messages are to come. */
  public record Subscription(String filter, int qos) {}

  private final NetSocketInternal socket;
  private final PacketFramer framer;
  private final Promise<MqttMessage> accepted = Promise.promise();
  private final Promise<String> closed = Promise.promise();
  private final Map<Integer, Promise<MqttMessage>> requests = new LinkedHashMap<>();
  private final Deque<Promise<MqttMessage>> pings = new ArrayDeque<>();
  private Consumer<Received> receiver = message -> {};
  private int lastPacketId;
  private boolean paused;
  private long resumed = System.nanoTime();

  private BrokerConnection(Vertx vertx, NetSocketInternal socket, int maxPayload) {
    this.socket = socket;
    this.framer = new PacketFramer(maxPayload);
    socket
        .channelHandlerContext()
        .pipeline()
        .addBefore("handler", "framer", framer)
        .addBefore("handler", "decoder", new MqttDecoder())
        .addBefore("handler", "encoder", MqttEncoder.INSTANCE);
    socket.messageHandler(this::read);
    socket.exceptionHandler(
        error ->
            abort(
                error instanceof IOException
                    ? "the connection is lost"
                    : ExceptionMessages.describe(error)));
    socket.closeHandler(nothing -> abort("the connection is lost"));
    long timer = vertx.setPeriodic(PING_PERIOD.toMillis(), tick -> keepAlive());
    closed.future().onSuccess(reason -> vertx.cancelTimer(timer));
  }

  /** Connects and logs in. The result completes before any message is passed on. */
  public static Future<BrokerConnection> open(Dialer dialer, Login login) {
    return dialer
        .dial()
        .compose(
            socket -> {
              BrokerConnection connection =
                  new BrokerConnection(
                      dialer.loop.owner(), (NetSocketInternal) socket, login.maxPayload);
              connection.write(connectPacket(dialer.broker, login));
              return connection.accepted.future().map(connection);
            });
  }

  private static MqttMessage connectPacket(Broker broker, Login login) {
    MqttMessageBuilders.ConnectBuilder packet =
        MqttMessageBuilders.connect()
            .protocolVersion(MqttVersion.MQTT_3_1_1)
            .clientId(login.clientId)
            .cleanSession(!login.persistent)
            .keepAlive(KEEP_ALIVE_SECONDS)
            .username(broker.user())
            .password(broker.password() == null ? null : broker.password().getBytes(UTF_8));
    if (login.will != null) {
      packet
          .willFlag(true)
          .willTopic(login.will.topic())
          .willMessage(login.will.payload().getBytes())
          .willQoS(MqttQoS.AT_LEAST_ONCE)
          .willRetain(login.will.retained());
    }
    return packet.build();
  }

  public void onMessage(Consumer<Received> handler) {
    receiver = handler;
  }

  /** Gives the reason, once the connection has ended. */
  public Future<String> closed() {
    return closed.future();
  }

  private void read(Object incoming) {
    if (closed().isComplete()) {
      return;
    } else if (incoming instanceof Received message) {
      receiver.accept(message);
      return;
    }
    MqttMessage packet = (MqttMessage) incoming;
    if (packet.decoderResult().isFailure()) {
      abort("what answers there does not speak MQTT");
    } else if (packet instanceof MqttConnAckMessage answer) {
      onConnAck(answer);
    } else if (packet.fixedHeader().messageType() == MqttMessageType.PINGRESP) {
      Optional.ofNullable(pings.poll()).ifPresent(ping -> ping.complete(packet));
    } else if (packet.variableHeader() instanceof MqttMessageIdVariableHeader header) {
      Optional.ofNullable(requests.remove(header.messageId()))
          .ifPresent(request -> request.complete(packet));
    }
  }

  private void onConnAck(MqttConnAckMessage answer) {
    MqttConnectReturnCode code = answer.variableHeader().connectReturnCode();
    switch (code) {
      case CONNECTION_ACCEPTED -> accepted.tryComplete(answer);
      case CONNECTION_REFUSED_BAD_USER_NAME_OR_PASSWORD, CONNECTION_REFUSED_NOT_AUTHORIZED ->
          abort("the broker refuses this user or password (" + code + ")");
      default -> abort("the broker refuses the connection (" + code + ")");
    }
  }

  private void keepAlive() {
    if (silence().compareTo(MAX_SILENCE) > 0) {
      abort("the broker has not answered for " + Durations.write(MAX_SILENCE));
    } else if (accepted.future().succeeded()) {
      ping();
    }
  }

  /** Returns how long the broker has sent nothing, while this was reading. */
  Duration silence() {
    long now = System.nanoTime();
    return Duration.ofNanos(paused ? 0 : Math.min(now - framer.lastRead(), now - resumed));
  }

  /** Stops or resumes reading. While it is stopped, TCP holds the broker back. */
  void pause(boolean pause) {
    if (pause && !paused) {
      paused = true;
      socket.pause();
    } else if (!pause && paused) {
      paused = false;
      resumed = System.nanoTime();
      socket.resume();
    }
  }

  /** Completes when the broker has dealt with all that was sent before. */
  public Future<?> ping() {
    Promise<MqttMessage> answer = Promise.promise();
    pings.add(answer);
    write(MqttMessage.PINGREQ);
    return answer.future();
  }

  /** Subscribes. The result tells whether the broker has granted every subscription. */
  public Future<Boolean> subscribe(List<Subscription> subscriptions) {
    MqttMessageBuilders.SubscribeBuilder packet = MqttMessageBuilders.subscribe();
    subscriptions.forEach(each -> packet.addSubscription(MqttQoS.valueOf(each.qos), each.filter));
    return request(id -> packet.messageId(id).build())
        .map(
            answer ->
                !((MqttSubAckMessage) answer)
                    .payload()
                    .grantedQoSLevels()
                    .contains(SUBSCRIPTION_REFUSED));
  }

  public Future<?> unsubscribe(List<String> filters) {
    MqttMessageBuilders.UnsubscribeBuilder packet = MqttMessageBuilders.unsubscribe();
    filters.forEach(packet::addTopicFilter);
    return request(id -> packet.messageId(id).build());
  }

  /** Publishes at QoS 1, and completes when the broker has confirmed it. */
  public Future<?> publish(Message message) {
    return request(
        id ->
            MqttMessageBuilders.publish()
                .messageId(id)
                .qos(MqttQoS.AT_LEAST_ONCE)
                .topicName(message.topic())
                .retained(message.retained())
                .payload(Unpooled.wrappedBuffer(message.payload().getBytes()))
                .build());
  }

  void acknowledge(Received message) {
    write(MqttMessageBuilders.pubAck().packetId(message.packetId()).build());
  }

  private Future<MqttMessage> request(IntFunction<MqttMessage> packet) {
    do {
      lastPacketId = lastPacketId % MAX_PACKET_ID + 1;
    } while (requests.containsKey(lastPacketId));
    Promise<MqttMessage> answer = Promise.promise();
    requests.put(lastPacketId, answer);
    write(packet.apply(lastPacketId));
    return answer.future();
  }

  private void write(MqttMessage packet) {
    if (closed().isComplete()) {
      failRequests(closed().result());
    } else {
      socket.writeMessage(packet);
    }
  }

  /**
   * Sends DISCONNECT, so that the broker publishes no will, and waits briefly for it to hang up.
   */
  public Future<?> disconnect() {
    pause(false);
    write(MqttMessage.DISCONNECT);
    return closed()
        .timeout(500, TimeUnit.MILLISECONDS)
        .otherwiseEmpty()
        .onComplete(done -> abort("closed"));
  }

  /** Ends the connection at once. */
  void abort(String reason) {
    if (closed.tryComplete(reason)) {
      // Vert.x would first wait for its writes, which a dead connection never takes.
      var unused = socket.channelHandlerContext().close();
      failRequests(reason);
    }
  }

  private void failRequests(String reason) {
    List<Promise<MqttMessage>> open = new ArrayList<>(List.of(accepted));
    open.addAll(requests.values());
    open.addAll(pings);
    requests.clear();
    pings.clear();
    open.forEach(promise -> promise.tryFail(new IOException(reason)));
  }
}
