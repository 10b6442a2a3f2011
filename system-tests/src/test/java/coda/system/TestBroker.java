package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.moquette.broker.Server;
import io.moquette.broker.config.MemoryConfig;
import java.io.IOException;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.junit.jupiter.api.Assumptions;

/**
 * A real MQTT broker on loopback, which forgets everything when it stops: Moquette in this process,
 * or the mosquitto that {@code CODA_MOSQUITTO} names.
 */
final class TestBroker implements AutoCloseable {
  private final String kind;
  private final Path directory;
  private final int port;
  private final boolean guarded;
  private final String moreSettings;
  private final List<MqttClient> clients = new ArrayList<>();
  private Runnable stop = () -> {};

  static Stream<String> kinds() {
    return Stream.concat(Stream.of("moquette"), Stream.ofNullable(System.getenv("CODA_MOSQUITTO")));
  }

  TestBroker(String kind, Path directory) throws Exception {
    this(kind, directory, false);
  }

  /**
   * A guarded broker speaks TLS with the directory's {@link Certificates}, and lets in only "ada".
   */
  TestBroker(String kind, Path directory, boolean guarded) throws Exception {
    this(kind, directory, guarded, "");
  }

  /** Starts mosquitto with some further settings. The test is skipped where there is none. */
  static TestBroker mosquitto(Path directory, String settings) throws Exception {
    String program = System.getenv("CODA_MOSQUITTO");
    Assumptions.assumeTrue(program != null, "CODA_MOSQUITTO names no broker");
    return new TestBroker(program, directory, false, settings);
  }

  private TestBroker(String kind, Path directory, boolean guarded, String moreSettings)
      throws Exception {
    this.moreSettings = moreSettings;
    this.guarded = guarded;
    this.kind = kind;
    this.directory = directory;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      this.port = free.getLocalPort();
    }
    start();
  }

  String url() {
    return (guarded ? "mqtts" : "mqtt") + "://127.0.0.1:" + port;
  }

  void start() throws Exception {
    if (kind.equals("moquette")) {
      Properties settings = new Properties();
      settings.putAll(
          Map.of(
              "host",
              "127.0.0.1",
              "port",
              Integer.toString(port),
              "persistence_enabled",
              "false",
              "data_path",
              directory.toString(),
              "telemetry_enabled",
              "false",
              "netty.mqtt.message_size",
              "1000000"));
      if (guarded) {
        settings.putAll(
            Map.of(
                "port",
                "disabled",
                "ssl_port",
                Integer.toString(port),
                "jks_path",
                directory.resolve("keys.p12").toString(),
                "key_store_type",
                "pkcs12",
                "key_store_password",
                Certificates.PASSWORD,
                "key_manager_password",
                Certificates.PASSWORD,
                "allow_anonymous",
                "false"));
      }
      Server server = new Server();
      server.startServer(
          new MemoryConfig(settings),
          null,
          null,
          (client, user, password) ->
              !guarded
                  || (user.equals("ada")
                      && new String(password, StandardCharsets.UTF_8)
                          .equals(Certificates.PASSWORD)),
          null);
      stop = server::stopServer;
      return;
    }
    Path settings =
        Files.writeString(
            directory.resolve("mosquitto.conf"),
            "listener "
                + port
                + " 127.0.0.1\nset_tcp_nodelay true\n"
                + moreSettings
                + (guarded ? mosquittoGuard() : "allow_anonymous true\n"));
    Process process =
        new ProcessBuilder(kind, "-c", settings.toString()).redirectErrorStream(true).start();
    // A long run of the delivery test takes a few seconds for each kill.
    CompletableFuture.delayedExecutor(4 + Long.getLong("coda.kills", 0) / 5, TimeUnit.MINUTES)
        .execute(process::destroyForcibly);
    stop = () -> process.destroyForcibly().onExit().join();
    assertThat(process.inputReader().lines().anyMatch(line -> line.endsWith(" running"))).isTrue();
    Thread drain = new Thread(() -> discard(process));
    drain.setDaemon(true);
    drain.start();
  }

  /** A broker stands still once the pipe of its log is full. */
  private static void discard(Process process) {
    try {
      process.inputReader().transferTo(Writer.nullWriter());
    } catch (IOException stopped) {
      // There is no more to read.
    }
  }

  private String mosquittoGuard() throws Exception {
    Path users = directory.resolve("users");
    assertThat(
            new ProcessBuilder(
                    "mosquitto_passwd", "-c", "-b", users.toString(), "ada", Certificates.PASSWORD)
                .start()
                .waitFor())
        .isZero();
    // Started as root, it would become a user who cannot read the test's files.
    return "user %s\npassword_file %s\ncertfile %s\nkeyfile %s\n"
        .formatted(
            System.getProperty("user.name"),
            users,
            directory.resolve("cert.pem"),
            directory.resolve("key.pem"));
  }

  /** Connects a client, which leaves a will if it is given a topic and a text. */
  MqttClient client(String... will) throws MqttException {
    MqttClient client =
        new MqttClient(
            "tcp://127.0.0.1:" + port, MqttClient.generateClientId(), new MemoryPersistence());
    MqttConnectOptions options = new MqttConnectOptions();
    if (will.length > 0) {
      options.setWill(will[0], will[1].getBytes(StandardCharsets.UTF_8), 1, true);
    }
    options.setMaxInflight(1000);
    client.connect(options);
    clients.add(client);
    return client;
  }

  static void publish(MqttClient client, String topic, String payload, boolean retained)
      throws MqttException {
    client.publish(topic, payload.getBytes(StandardCharsets.UTF_8), 1, retained);
  }

  /** Returns a list that grows by each message of some topics, as the topic and the payload. */
  List<String> record(String filter) throws MqttException {
    List<String> messages = new CopyOnWriteArrayList<>();
    client()
        .subscribe(
            filter,
            1,
            (topic, message) ->
                messages.add(
                    topic + " " + new String(message.getPayload(), StandardCharsets.UTF_8)));
    return messages;
  }

  void stop() throws MqttException {
    for (MqttClient client : clients) {
      if (client.isConnected()) {
        client.disconnect();
      }
      client.close(true);
    }
    clients.clear();
    stop.run();
  }

  @Override
  public void close() throws MqttException {
    stop();
  }
}
