package coda.bench;

import coda.host.mqtt.Broker;
import coda.host.mqtt.BrokerConnection;
import coda.host.mqtt.Message;
import coda.host.mqtt.MqttLink;
import coda.host.mqtt.Received;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/** The least that a motion light can be: an MQTT client that stores nothing and checks nothing. */
final class BareRelay {
  private BareRelay() {}

  /** Takes the broker's URL. */
  public static void main(String[] arguments) {
    connect(
        Vertx.vertx(),
        arguments[0],
        ReactionSuite.SENSOR,
        (link, payload) -> {
          String state = payload.contains("true") ? "ON" : "OFF";
          var unused =
              publish(link, ReactionSuite.LAMP + "/set", "{\"state\":\"" + state + "\"}", false);
        });
    System.out.println("listening on :0");
  }

  /** Returns a link, once it has subscribed to a topic. */
  static MqttLink connect(
      Vertx vertx, String url, String topic, BiConsumer<MqttLink, String> handler) {
    MqttLink link =
        new MqttLink(
            vertx.getOrCreateContext(),
            Broker.parse(url, null, Map.of()),
            new BrokerConnection.Login(
                "bench" + ProcessHandle.current().pid(), false, null, 1 << 20),
            line -> {});
    CompletableFuture<MqttLink> subscribed = new CompletableFuture<>();
    link.open(
        List.of(
            new MqttLink.Subscriber() {
              @Override
              public List<String> filters() {
                return List.of(topic);
              }

              @Override
              public boolean mayHaveManyRetained() {
                return false;
              }

              @Override
              public CompletableFuture<?> receive(Received message) {
                handler.accept(link, message.payload().toString());
                return CompletableFuture.completedFuture(link);
              }

              @Override
              public void connected() {
                subscribed.complete(link);
              }
            }));
    return subscribed.orTimeout(30, TimeUnit.SECONDS).join();
  }

  static CompletableFuture<?> publish(
      MqttLink link, String topic, String payload, boolean retained) {
    return link.publish(new Message(topic, Buffer.buffer(payload), retained), Instant.MAX);
  }
}
