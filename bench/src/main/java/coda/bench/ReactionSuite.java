package coda.bench;

import coda.host.mqtt.MqttLink;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The time from a sensor's message to the command for a lamp, through mosquitto. */
final class ReactionSuite {
  static final String SENSOR = "zigbee2mqtt/hall/sensor";
  static final String LAMP = "zigbee2mqtt/hall/lamp";

  private static final int WARM_UP = 3000;
  private static final int MESSAGES = 1000;

  /**
   * Longer than the commit of the lamp's answer, so each message finds the host idle, as in a
   * house.
   */
  private static final Duration PAUSE = Duration.ofMillis(10);

  private static final String DEVICES =
      """
      [{"friendly_name": "hall/sensor", "definition": {"exposes": [
         {"type": "binary", "property": "occupancy", "access": 1, "value_on": true, "value_off": false}]}},
       {"friendly_name": "hall/lamp", "definition": {"exposes": [{"type": "light", "features": [
         {"type": "binary", "property": "state", "access": 3, "value_on": "ON", "value_off": "OFF"}]}]}}]
      """;

  private static final String APP =
      """
      import House
      context {
        output power(string, string).
        power(Lamp, on) :- fitted(R, light, Lamp), located(S, R), occupancy(S, motion).
        power(Lamp, off) :- fitted(R, light, Lamp), located(S, R), occupancy(S, still), not motion(R).
      }
      """;

  private record Times(double median, double p99) {}

  private final BlockingQueue<String> commands = new LinkedBlockingQueue<>();
  private final MqttLink devices;

  private ReactionSuite(Vertx vertx, String url) {
    devices =
        BareRelay.connect(vertx, url, LAMP + "/set", (link, payload) -> commands.add(payload));
  }

  static void motionLight(Processes processes) throws IOException, InterruptedException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    processes.write(
        "mosquitto.conf",
        "listener "
            + port
            + " 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\nlog_dest none\n");
    Vertx vertx = Vertx.vertx();
    Process broker =
        new ProcessBuilder(
                System.getenv().getOrDefault("CODA_MOSQUITTO", "mosquitto"), "-c", "mosquitto.conf")
            .directory(processes.directory().toFile())
            .start();
    try {
      String url = "mqtt://127.0.0.1:" + port;
      new ReactionSuite(vertx, url).compare(processes, url);
    } finally {
      vertx.close().await();
      broker.destroy();
    }
  }

  private void compare(Processes processes, String url) throws IOException, InterruptedException {
    Processes.heading("From sensor to command", "Median", "p99", "Against the relay with a commit");
    Times bare = measureRelay(processes, url);
    Times durable = measureRelay(processes, url, "relay.db");
    row("Bare relay", bare, durable);
    row("Relay with one commit", durable, durable);
    BareRelay.publish(devices, "zigbee2mqtt/bridge/devices", DEVICES, true).join();
    String data = Files.createTempDirectory(processes.directory(), "data").getFileName().toString();
    try (Target host =
        new Target(
            processes.directory(),
            Processes.CODA,
            "host",
            "--zigbee2mqtt",
            url,
            "--data",
            data,
            "--port",
            "0")) {
      while (!host.send(HttpMethod.GET, "/v1/context", "")
          .await()
          .toString()
          .contains("hall/lamp")) {
        Thread.sleep(100);
      }
      host.send(HttpMethod.PUT, "/v1/apps/light", APP).await();
      row("Coda, with its commit", measure(), durable);
    }
  }

  private Times measureRelay(Processes processes, String... arguments)
      throws IOException, InterruptedException {
    Target relay = new Target(processes.directory(), Processes.java(BareRelay.class, arguments));
    try {
      return measure();
    } finally {
      relay.close();
    }
  }

  private Times measure() throws IOException, InterruptedException {
    long[] nanos = new long[WARM_UP + MESSAGES];
    for (int i = 0; i < nanos.length; i++) {
      long start = System.nanoTime();
      var unused =
          BareRelay.publish(devices, SENSOR, "{\"occupancy\":" + (i % 2 == 0) + "}", false);
      String command = commands.poll(30, TimeUnit.SECONDS);
      nanos[i] = System.nanoTime() - start;
      if (command == null || command.contains("ON") != (i % 2 == 0)) {
        throw new IOException("message " + i + " got the command " + command);
      }
      BareRelay.publish(devices, LAMP, command, false).join();
      if (i >= WARM_UP - 1) {
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
    long[] warm = Arrays.stream(nanos).skip(WARM_UP).sorted().toArray();
    return new Times(warm[MESSAGES / 2] / 1e6, warm[MESSAGES * 99 / 100] / 1e6);
  }

  private static void row(String name, Times times, Times peer) {
    Processes.row(
        name,
        String.format(Locale.ROOT, "%.2f ms", times.median),
        String.format(Locale.ROOT, "%.2f ms", times.p99),
        String.format(
            Locale.ROOT, "%.1f× and %.1f×", times.median / peer.median, times.p99 / peer.p99));
  }
}
