package coda.host.zigbee;

import static coda.host.zigbee.ZigbeeFixtures.CONTACT;
import static coda.host.zigbee.ZigbeeFixtures.LAMP;
import static coda.host.zigbee.ZigbeeFixtures.REMOTE;
import static coda.host.zigbee.ZigbeeFixtures.device;
import static coda.host.zigbee.ZigbeeFixtures.list;
import static coda.host.zigbee.ZigbeeFixtures.relay;
import static org.assertj.core.api.Assertions.assertThat;

import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.host.drive.Control;
import coda.host.house.DeviceDescription;
import coda.host.house.RecordingListener;
import coda.host.mqtt.Received;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ZigbeeNetworkTest {
  private final List<String> heard = new ArrayList<>();
  private long now;
  private final Recorder recorder = new Recorder();
  private final ZigbeeNetwork network =
      new ZigbeeNetwork(
          ZigbeeAddress.parse("mqtt://pi/z", "URL", null, Map.of()),
          Rooms.BY_FOLDER,
          recorder,
          recorder);

  private final class Recorder extends RecordingListener implements ZigbeeNetwork.Surroundings {
    Recorder() {
      super(heard::add);
    }

    @Override
    protected String describe(DeviceDescription device) {
      return device.name();
    }

    @Override
    public void publish(String topic, JsonObject payload) {
      heard.add(topic + " " + payload.encode().replace('"', '\''));
    }

    @Override
    public void log(String lines) {
      heard.add(lines.strip().replace("mqtt://pi:1883/z: ", ""));
    }

    @Override
    public void judge(String topic, Optional<DiagnosticException> problem) {
      problem.ifPresent(refusal -> heard.add("bad " + topic));
    }

    @Override
    public long nanoTime() {
      return now;
    }
  }

  private CompletableFuture<?> deliver(String topic, String payload, boolean retained, int id) {
    Buffer bytes = Buffer.buffer(payload.replace('\'', '"'));
    return network.receive(new Received("z/" + topic, bytes, bytes.length(), retained, id));
  }

  private void say(String topic, String payload) {
    assertThat(deliver(topic, payload, false, 0)).isCompleted();
  }

  private void start(String... devices) {
    say("bridge/devices", list(devices));
    network.connected();
    heard.clear();
  }

  private void expect(String... lines) {
    assertThat(heard).containsExactly(lines);
    heard.clear();
  }

  @Test
  void aSensorHasItsReadingAgainWhenOnlyZigbee2mqttWasAway() {
    start(device(1, "window", CONTACT), device(2, "door", CONTACT), device(3, "lamp", LAMP));
    say("window", "{'contact': false}");
    say("door", "{'contact': false}");
    say("lamp", "{'state': 'ON'}");
    say("bridge/state", "offline");
    say("door/availability", "offline");
    say("door/availability", "online");
    heard.clear();
    say("bridge/state", "online");
    expect(
        "Zigbee2MQTT is online",
        "window online",
        "window: contact=open",
        "door online",
        "lamp online",
        "up");
  }

  @Test
  void aContactIsShutWhenItIsTrue() {
    start(device(1, "my hall/window", CONTACT));
    say("my hall/window", "{'contact': true, 'linkquality': 9}");
    say("my hall/window", "{'contact': false}");
    say("my hall/window", "{'contact': null}");
    say("my hall/window/set", "{'contact': true}");
    say("my hall/window", "oops");
    expect(
        "my hall/window: contact=shut",
        "my hall/window: contact=open",
        "my hall/window: contact=?",
        "bad z/my hall/window");
  }

  @Test
  void unitsAreConverted() {
    start(
        device(
            1,
            "d",
            "{'type':'numeric','property':'temperature','access':1,'unit':'°F'},"
                + "{'type':'numeric','property':'power','access':1,'unit':'kW'}"));
    say("d", "{'temperature': 68, 'power': 1.1}");
    expect("d: temperature=20 watts=1100");
  }

  @Test
  void onlyALiveActionIsAPress() {
    start(device(1, "remote", REMOTE));
    say("remote", "{'action': 'up', 'battery': 80}");
    say("remote", "{'action': ''}");
    say("remote", "{'action': null}");
    assertThat(deliver("remote", "{'action': 'down'}", true, 0)).isCompleted();
    expect("remote: charge=80", "remote pressed up");
  }

  @Test
  void aLampThatObeysReportsWhatWasMeant() {
    start(device(1, "lamp", LAMP));
    network.send(new Control("lamp", "brightness"), Constant.of(33.3));
    say("lamp", "{'state': 'ON', 'brightness': 85}");
    say("lamp", "{'brightness': 1}");
    network.send(new Control("lamp", "brightness"), Constant.of(0L));
    say("lamp", "{'state': 'OFF', 'brightness': 1}");
    expect(
        "z/lamp/set {'brightness':85}",
        "lamp: switched=on brightness=33.3",
        "lamp: brightness=1",
        "z/lamp/set {'brightness':0}",
        "lamp: switched=off brightness=0");
  }

  @Test
  void endpointsShareATopic() {
    start(device(1, "wall", relay("l1") + "," + relay("l2")), device(2, "window", CONTACT));
    network.askNext();
    network.askNext();
    network.send(new Control("wall/l2", "switched"), Constant.of("on"));
    say("wall", "{'state_l1': 'OFF', 'state_l2': 'ON'}");
    expect(
        "z/wall/get {'state_l1':'','state_l2':''}",
        "z/wall/set {'state_l2':'ON'}",
        "wall/l1: switched=off",
        "wall/l2: switched=on");
  }

  @Test
  void theCachedStateOfADeadDeviceIsNoReading() {
    start(device(1, "a", CONTACT), device(2, "b", CONTACT));
    say("bridge/state", "offline");
    expect("Zigbee2MQTT is offline", "a offline", "b offline", "down");
    say("a/availability", "{'state': 'offline'}");
    say("bridge/state", "{'state': 'online'}");
    say("a", "{'contact': true}");
    say("b", "{'contact': true}");
    expect("Zigbee2MQTT is online", "b online", "up", "b: contact=shut");
    now += Duration.ofMinutes(1).toNanos();
    say("a/availability", "online");
    expect("a online");
  }

  @Test
  void aStateJustBeforeOnlineCounts() {
    start(device(1, "a", CONTACT));
    say("a/availability", "offline");
    say("a", "{'contact': false}");
    say("a/availability", "online");
    expect("a offline", "a online", "a: contact=open");
  }

  @Test
  void devicesJoinLeaveAndAreRenamed() {
    start(device(1, "old", LAMP), device(2, "gone", CONTACT));
    say("old", "");
    say("bridge/devices", list(device(1, "new", LAMP), device(3, "joined", CONTACT)));
    say("gone", "{'contact': true}");
    network.askNext();
    expect(
        "old is now new",
        "[new, joined]",
        "new online",
        "joined online",
        "z/new/get {'state':'','brightness':''}");
    say("bridge/devices", "[{");
    say("joined", "{'contact': true}");
    expect("bad z/bridge/devices", "joined: contact=shut");
  }

  @Test
  void aQueuedMessageWaitsUnacknowledgedForTheList() {
    CompletableFuture<?> handled = deliver("a", "{'contact': false}", false, 7);
    assertThat(handled).isNotDone();
    say("bridge/devices", list(device(1, "a", CONTACT)));
    assertThat(handled).isCompleted();
    expect("[a]", "a online", "a: contact=open");
  }

  @Test
  void statesAreAskedForAgainAfterAnOutage() {
    start(device(1, "lamp", LAMP));
    network.disconnected();
    network.send(new Control("lamp", "switched"), Constant.of("on"));
    network.askNext();
    network.connected();
    network.askNext();
    expect("down", "up", "z/lamp/get {'state':'','brightness':''}");
  }
}
