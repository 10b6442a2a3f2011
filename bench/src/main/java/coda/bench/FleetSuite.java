package coda.bench;

import coda.bench.Processes.Run;
import coda.context.Source;
import coda.context.formats.HeaderMode;
import coda.context.host.HostFile;
import coda.host.fleet.FleetTopics;
import coda.host.fleet.ProfileJson;
import coda.vm.supervision.Profile;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** {@code fleet verify} on profiles that mosquitto retains. */
final class FleetSuite {
  private static final int MODELS = 50;

  private FleetSuite() {}

  static void verify(Processes processes) throws Exception {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    processes.write(
        "mosquitto.conf",
        "listener " + port + " 127.0.0.1\nallow_anonymous true\nlog_type information\n");
    Process broker =
        new ProcessBuilder("/usr/sbin/mosquitto", "-c", "mosquitto.conf")
            .directory(processes.directory().toFile())
            .redirectErrorStream(true)
            .start();
    Vertx vertx = Vertx.vertx();
    try {
      if (broker.inputReader().lines().noneMatch(line -> line.endsWith(" running"))) {
        throw new IOException("mosquitto has not started");
      }
      MqttClient client = MqttClient.create(vertx);
      client.connect(port, "127.0.0.1").await();
      Processes.heading("Phones", "Time", "Memory", "Against 1,000", "Work");
      for (boolean alike : List.of(true, false)) {
        Run first = null;
        for (int hosts : List.of(1000, 10_000)) {
          FleetTopics topics = new FleetTopics(alike + "-" + hosts);
          publish(client, topics, hosts, alike ? MODELS : hosts);
          Run run =
              processes.median(
                  3,
                  1,
                  Processes.CODA,
                  "fleet",
                  "verify",
                  Path.of("apps/museum/guide.coda").toAbsolutePath().toString(),
                  "--mqtt",
                  "mqtt://127.0.0.1:" + port,
                  "--fleet",
                  topics.fleet());
          first = first == null ? run : first;
          Processes.row(
              alike ? "Of " + MODELS + " models" : "Each drawn anew",
              run,
              run.megabytes() + " MB",
              run.over(first),
              run.output().replaceFirst("(?s).*\n", ""));
        }
      }
    } finally {
      vertx.close().await();
      broker.destroy();
    }
  }

  /** Each phone has a serial number too, which the app does not read. */
  private static void publish(MqttClient client, FleetTopics topics, int hosts, int models) {
    for (int i = 0; i < hosts; i++) {
      Source file =
          new Source(
              "phone.dl",
              VerificationWorkload.phone(new Random(31L * (i % models) * 1_000_003))
                  + "serial("
                  + i
                  + ").");
      Profile profile =
          new Profile(
              List.of(new HostFile(file.name(), () -> file, HeaderMode.UNKNOWN)),
              List.of(),
              Map.of(),
              false,
              Profile.Activity.NONE);
      client
          .publish(
              topics.of("phone" + i, FleetTopics.Kind.PROFILE),
              Buffer.buffer(ProfileJson.write(profile)),
              MqttQoS.AT_MOST_ONCE,
              false,
              true)
          .await();
    }
  }
}
