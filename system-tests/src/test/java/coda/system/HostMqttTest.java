package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The host between devices and a real broker. */
class HostMqttTest {
  private static final Path HOME = Commands.ROOT.resolve("apps/cottage");

  @TempDir Path directory;

  private static void awaitLink(RunningHost host, int connected) throws InterruptedException {
    RunningHost.eventually(
        () ->
            assertThat(host.get("/metrics").body())
                .contains("coda_mqtt_connected " + connected + ".0"));
  }

  @ParameterizedTest
  @MethodSource("coda.system.TestBroker#kinds")
  void theSmartHomeRunsOnZigbeeTopicsAndOutlastsItsBroker(String kind) throws Exception {
    try (TestBroker broker = new TestBroker(kind, directory)) {
      List<String> heater = broker.record("zigbee2mqtt/heater/set");
      MqttClient thermometer =
          broker.client("zigbee2mqtt/thermometer/availability", "{\"state\":\"offline\"}");
      TestBroker.publish(
          thermometer, "zigbee2mqtt/thermometer", "{\"temperature\": 21.5, \"battery\": 97}", true);
      try (RunningHost host =
          new RunningHost(
              directory,
              "--host",
              HOME.resolve("house.dl").toString(),
              "--mqtt",
              broker.url(),
              "--mqtt-map",
              HOME.resolve("zigbee.json").toString())) {
        RunningHost.eventually(
            () -> assertThat(host.rows(null, "celsius(C)")).isEqualTo("[[21.5]]"));
        host.coda("deploy " + HOME.resolve("home.coda"));

        TestBroker.publish(
            thermometer, "zigbee2mqtt/thermometer", "{\"temperature\": \"warm\"}", false);
        TestBroker.publish(thermometer, "zigbee2mqtt/thermometer", "{\"temperature\": 12}", false);
        RunningHost.eventually(
            () ->
                assertThat(heater)
                    .containsExactly(
                        "zigbee2mqtt/heater/set {\"state\":\"OFF\"}",
                        "zigbee2mqtt/heater/set {\"state\":\"ON\"}"));
        assertThat(host.log()).contains("a message on zigbee2mqtt/thermometer is passed over");

        thermometer.disconnectForcibly(0, 1, false);
        RunningHost.eventually(
            () ->
                assertThat(heater).last().isEqualTo("zigbee2mqtt/heater/set {\"state\":\"OFF\"}"));
        assertThat(host.rows(null, "thermometer_offline, not celsius(_)")).isEqualTo("[[]]");

        broker.stop();
        awaitLink(host, 0);
        broker.start();
        List<String> lock = broker.record("zigbee2mqtt/lock/set");
        MqttClient devices = broker.client();
        TestBroker.publish(devices, "zigbee2mqtt/window", "{\"contact\": false}", true);
        RunningHost.eventually(
            () -> assertThat(host.rows(null, "window(W)")).isEqualTo("[[\"open\"]]"));
        TestBroker.publish(devices, "presence/ada", "not_home", true);
        RunningHost.eventually(
            () -> assertThat(lock).containsExactly("zigbee2mqtt/lock/set {\"state\":\"LOCK\"}"));
        assertThat(host.state("home")).isEqualTo("running");

        // A break-in violates a constraint of the house, and the app is verified again without it.
        TestBroker.publish(devices, "zigbee2mqtt/door", "{\"contact\": false}", true);
        RunningHost.eventually(
            () -> assertThat(host.rows(null, "door(D)")).isEqualTo("[[\"open\"]]"));
        RunningHost.eventually(() -> assertThat(host.state("home")).isEqualTo("running"));
        assertThat(host.stop()).isZero();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("coda.system.TestBroker#kinds")
  void eventsGoBothWaysInOrderAndWaitForAHostThatIsDown(String kind) throws Exception {
    Files.writeString(
        directory.resolve("map.json"),
        """
        {"devices": [
          {"topic": "in", "event": "In"},
          {"topic": "tele/{Plug}/SENSOR", "facts": {"ENERGY.Power.0": "watts(Plug, Value)"}, "availability": "tele/{Plug}/LWT"}]}
        """);
    try (TestBroker broker = new TestBroker(kind, directory)) {
      String[] flags = {"--mqtt", broker.url(), "--mqtt-map", "map.json"};
      List<String> out = broker.record("coda/events/#");
      MqttClient device = broker.client();
      // A retained message is no event. Moquette does not mark those that it sends as retained.
      if (!kind.equals("moquette")) {
        TestBroker.publish(device, "in", "{\"n\": -1}", true);
      }
      TestBroker.publish(device, "tele/a/SENSOR", "{\"ENERGY\": {\"Power\": [5]}}", true);
      try (RunningHost host = new RunningHost(directory, flags)) {
        RunningHost.eventually(
            () -> assertThat(host.rows(null, "watts(P, W)")).isEqualTo("[[\"a\",5]]"));
        host.deploy(
            "relay",
            "event In = {n : int}  event Out = {n : int}  on In e -> List.iter (fun i -> emit Out {n = e.n + i}) (List.range 0 50)");
        TestBroker.publish(device, "tele/b/SENSOR", "{\"ENERGY\": {\"Power\": [7, 1]}}", false);
        TestBroker.publish(device, "tele/a/LWT", "Offline", true);
        TestBroker.publish(device, "in", "{\"n\": 0}", false);
        RunningHost.eventually(() -> assertThat(out).hasSize(50));
        assertThat(host.stop()).isZero();
      }
      TestBroker.publish(device, "in", "{\"n\": 50}", false);
      if (kind.equals("moquette")) {
        TestBroker.publish(device, "tele/a/SENSOR", "", true);
      }
      try (RunningHost host = new RunningHost(directory, flags)) {
        RunningHost.eventually(
            () ->
                assertThat(out)
                    .containsExactlyElementsOf(
                        IntStream.range(0, 100)
                            .mapToObj(n -> "coda/events/Out {\"n\":" + n + "}")
                            .toList()));
        RunningHost.eventually(
            () -> assertThat(host.rows(null, "watts(P, W)")).isEqualTo("[[\"b\",7]]"));
      }
    }
  }

  @Test
  void aMistakeInAMappingHasItsPlace() throws Exception {
    Files.writeString(
        directory.resolve("map.json"),
        "{\"devices\": [\n{\"topic\": \"t\", \"facts\": {\"c\": \"celsius(Valeu)\"}}]}");
    assertThat(
            Transcript.run("host --mqtt mqtt://127.0.0.1:1 --mqtt-map map.json", directory).err())
        .startsWith("map.json:2:31: error: `celsius(Valeu)` is not a fact");
  }
}
