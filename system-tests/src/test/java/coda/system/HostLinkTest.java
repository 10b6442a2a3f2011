package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** No outage and no message loses anything in silence, or blocks the link. */
@Isolated("its host must keep up with floods of messages, which other tests' load could prevent")
class HostLinkTest {
  private static final Path HOME = Commands.ROOT.resolve("apps/cottage");

  @TempDir Path directory;

  private RunningHost start(String url, String mapping, String... more) throws IOException {
    Files.writeString(directory.resolve("map.json"), mapping);
    return new RunningHost(
        directory,
        Stream.concat(Stream.of("--mqtt", url, "--mqtt-map", "map.json"), Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void aCommandOutlastsAnOutageAndAKillUnlessItIsTooOld() throws Exception {
    String mapping =
        """
        {"publish": {"Relay": "heater", "Chime": {"topic": "chime", "max_age": "1ms"}}}
        """;
    try (TestBroker broker = TestBroker.mosquitto(directory, "");
        Relay relay = new Relay(broker)) {
      List<String> commands = broker.record("+");
      try (RunningHost host =
          start(relay.url(), mapping, "--host", HOME.resolve("house.dl").toString())) {
        host.coda("deploy " + HOME.resolve("home.coda"));
        host.deploy("bell", "event Ring = {}  event Chime = {}  on Ring _ -> emit Chime {}");
        host.tell("celsius(12.0)");
        RunningHost.eventually(
            () ->
                assertThat(commands)
                    .containsExactly("heater {\"state\":\"OFF\"}", "heater {\"state\":\"ON\"}"));
        RunningHost.eventually(
            () -> assertThat(host.get("/metrics").body()).contains("coda_outbox_waiting 0.0"));
        relay.cut();
        host.awaitLink("down");
        host.call("POST", "/v1/events/Ring", "{}");
        host.tell("window(open)");
        assertThat(host.get("/health").json().getString("status")).isEqualTo("degraded");
        assertThat(host.coda("status").out())
            .contains(relay.url() + ": down: ", "; 2 events to publish");
      }
      relay.mend();
      try (RunningHost host =
          start(relay.url(), mapping, "--host", HOME.resolve("house.dl").toString())) {
        RunningHost.eventually(() -> assertThat(commands).endsWith("heater {\"state\":\"OFF\"}"));
        assertThat(commands).noneMatch(command -> command.startsWith("chime"));
        assertThat(host.log())
            .contains("bell: an event Chime is dropped, as it is older than its max_age of 1ms");
        assertThat(host.get("/metrics").body())
            .contains(
                "coda_dropped_total{cause=\"expired\"} 1.0", "# TYPE coda_mqtt_refused counter");
      }
    }
  }

  @Test
  void aHugeMessageIsSkippedAndAllRetainedOnesArrive() throws Exception {
    try (TestBroker broker = TestBroker.mosquitto(directory, "")) {
      MqttClient device = broker.client();
      for (int i = 0; i < 3000; i++) {
        TestBroker.publish(device, "level/d" + i, Integer.toString(i), true);
      }
      TestBroker.publish(device, "level/huge", "7".repeat(33 << 20), true);
      Files.writeString(directory.resolve("h.dl"), "volatile level(_, _).");
      try (RunningHost host =
          start(
              broker.url(),
              """
          {"devices": [{"topic": "level/{D}", "facts": {"": "level(D, Value)"}}]}
          """,
              "--host",
              "h.dl")) {
        host.awaitLink("up");
        TestBroker.publish(device, "level/last", "9007199254740993", false);
        RunningHost.eventually(
            () -> assertThat(host.rows(null, "level(last, 9007199254740993)")).isEqualTo("[[]]"));
        assertThat(new JsonArray(host.rows(null, "level(D, _)")).size()).isEqualTo(3001);
        assertThat(host.log())
            .contains("34,603,008 bytes is larger than the limit of 1 MB")
            .doesNotContain("trying again");
        assertThat(host.coda("status").err()).contains("a message on level/huge is passed over");
      }
    }
  }

  @Test
  void anEventThatTheBrokerHangsUpOnIsDroppedWithItsCause() throws Exception {
    try (TestBroker broker = TestBroker.mosquitto(directory, "max_packet_size 2000\n");
        RunningHost host = start(broker.url(), "{}")) {
      List<String> events = broker.record("coda/events/#");
      host.deploy(
          "echo",
          "event In = {s : string}  event Out = {s : string}  on In e -> emit Out {s = e.s}");
      for (String text : List.of("before", "x".repeat(5000), "x".repeat(6000), "after")) {
        host.call("POST", "/v1/events/In", JsonObject.of("s", text).encode());
      }
      RunningHost.eventually(
          () ->
              assertThat(events.stream().distinct())
                  .containsExactly(
                      "coda/events/Out {\"s\":\"before\"}", "coda/events/Out {\"s\":\"after\"}"));
      assertThat(host.log())
          .contains("echo: an event Out is dropped, as the broker hangs up", "max_packet_size");
      assertThat(host.get("/metrics").body()).contains("coda_events_lost_total 2.0");
    }
  }

  @Test
  void aBrokerThatFallsSilentShowsAsStuck() throws Exception {
    try (TestBroker broker = TestBroker.mosquitto(directory, "");
        Relay relay = new Relay(broker);
        RunningHost host = start(relay.url(), "{}")) {
      host.awaitLink("up");
      relay.swallow();
      host.awaitLink("stuck");
      assertThat(host.coda("status").out()).contains("stuck: the broker has not answered");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void whatCannotBeStoredIsNotAcknowledgedAndTheStopSaysSo() throws Exception {
    Files.writeString(
        directory.resolve("map.json"),
        """
        {"devices": [{"topic": "note", "facts": {"": "note(Value)"}}]}
        """);
    try (TestBroker broker = TestBroker.mosquitto(directory, "")) {
      String[] flags = {"--mqtt", broker.url(), "--mqtt-map", "map.json"};
      try (RunningHost host =
          new RunningHost(List.of("prlimit", "--fsize=3000000"), directory, flags)) {
        host.awaitLink("up");
        for (int i = 0;
            host.patch("tell", "big(" + i + ", " + "x".repeat(200_000) + ")").status() == 200;
            i++) {
          assertThat(i).isLessThan(100);
        }
        TestBroker.publish(broker.client(), "note", "kept", false);
        RunningHost.eventually(() -> assertThat(host.rows(null, "note(kept)")).isEqualTo("[[]]"));
        assertThat(host.stop()).isEqualTo(3);
        assertThat(host.log()).contains("the host stops with changes that are not stored");
      }
      try (RunningHost host = new RunningHost(directory, flags)) {
        RunningHost.eventually(() -> assertThat(host.rows(null, "note(kept)")).isEqualTo("[[]]"));
      }
    }
  }
}
