package coda.bench;

import coda.host.mqtt.Broker;
import coda.host.mqtt.BrokerConnection;
import coda.host.mqtt.Message;
import coda.host.mqtt.MqttLink;
import coda.host.mqtt.Received;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The least that a motion light can be: an MQTT client that checks nothing. It stores nothing, or
 * else one row for each message, as durably as a host does.
 */
final class BareRelay {
  private BareRelay() {}

  /** Takes the broker's URL, and a database file if it is to commit before each command. */
  public static void main(String[] arguments) throws SQLException {
    Consumer<String> store = arguments.length > 1 ? committingTo(arguments[1]) : state -> {};
    connect(
        Vertx.vertx(),
        arguments[0],
        ReactionSuite.SENSOR,
        (link, payload) -> {
          String state = payload.contains("true") ? "ON" : "OFF";
          store.accept(state);
          var unused =
              publish(link, ReactionSuite.LAMP + "/set", "{\"state\":\"" + state + "\"}", false);
        });
    System.out.println("listening on :0");
  }

  private static Consumer<String> committingTo(String file) throws SQLException {
    Connection database = DriverManager.getConnection("jdbc:sqlite:" + file);
    try (Statement setup = database.createStatement()) {
      setup.execute("PRAGMA journal_mode = WAL");
      setup.execute("PRAGMA synchronous = FULL");
      setup.execute("CREATE TABLE IF NOT EXISTS lamp (id INTEGER PRIMARY KEY, state TEXT)");
    }
    PreparedStatement put = database.prepareStatement("INSERT OR REPLACE INTO lamp VALUES (1, ?)");
    return state -> {
      try {
        put.setString(1, state);
        put.executeUpdate();
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
    };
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
