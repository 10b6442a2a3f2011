package coda.host.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.host.FactChange;
import coda.host.drive.DriverSetup;
import coda.host.service.AppStatus;
import coda.host.service.DropLog;
import coda.host.service.TestService;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the messages of devices do to the facts. */
class DeviceReaderTest {
  private static final String WINDOWS =
      """
      {"devices": [{"topic": "z/{R}", "facts": {"open": {"true": "open(R)", "false": "shut(R)"}},
                    "availability": ["z/{R}/availability", "z/bridge/state"], "offline": "silent(R)"}]}
      """;

  @TempDir Path data;
  private TestService host;
  private DeviceReader reader;
  private MappedActuators actuators;
  private final List<String> commands = new ArrayList<>();
  private final List<Runnable> timers = new ArrayList<>();

  private void start(String hostFile, String json) {
    Mapping mapping = Mapping.of(new Source("map.json", json));
    host = new TestService(data, hostFile);
    DriverSetup stored = DriverSetup.of("mapping", host.engine, host.store, line -> {});
    actuators =
        new MappedActuators(
            mapping.outputs,
            new DriverSetup(
                stored.driven(),
                stored.remember(),
                (delay, task) -> timers.add(task),
                false,
                stored.commands(),
                line -> {}),
            message -> commands.add(message.topic() + " " + message.payload()),
            host.engine.drops);
    reader =
        new DeviceReader(
            mapping, new Availability(mapping, host.store), host.engine.drops, actuators);
    host.start();
  }

  @AfterEach
  void stop() throws IOException {
    host.close();
  }

  /** Returns the problems with the message. */
  private List<String> receive(String topic, String payload) {
    return receive(topic, Buffer.buffer(payload));
  }

  private List<String> receive(String topic, Buffer bytes) {
    List<DiagnosticException> problems = new ArrayList<>();
    reader
        .read(new Received(topic, bytes, bytes.length(), false, 1), problems::add)
        .ifPresent(report -> problems.addAll(host.engine.report(report, true).join()));
    return problems.stream().map(Throwable::getMessage).toList();
  }

  @Test
  void aBadFieldLeavesTheGoodOnesApplied() {
    start(
        "volatile leak(_), battery(_, _), mode(_).",
        """
        {"devices": [{"topic": "z/{D}", "facts": {"water_leak": {"true": "leak(D)", "false": ""},
                      "battery": "battery(D, Value)", "mode": {"eco": "mode(eco)"}}}]}
        """);
    host.deploy("batteries", "context { system battery(string, int). }");
    assertThat(
            receive("z/cellar", "{\"water_leak\": true, \"battery\": 74.5, \"mode\": \"turbo\"}"))
        .satisfiesExactly(
            unlisted -> assertThat(unlisted).contains("no facts for this value"),
            mistyped -> assertThat(mistyped).contains("74.5", "int"));
    assertThat(host.facts(null)).containsExactly("leak(cellar)");
  }

  @Test
  void aNumberIsAsExactAsOneFromAFile() {
    start("", "{\"devices\": [{\"topic\": \"t\", \"facts\": {\"id\": \"id(Value)\"}}]}");
    receive("t", "{\"id\": 123456789012345678901234567891}");
    assertThat(host.facts(null))
        .singleElement()
        .asString()
        .contains("123456789012345678901234567891");
  }

  @Test
  void aReportThatBreaksAConstraintIsTakenAndTheAppsAreVerifiedWithoutIt() throws IOException {
    String house = "oneof door(shut), door(open). volatile home. :- door(open), not home.";
    String mapping = "{\"devices\": [{\"topic\": \"door\", \"facts\": {\"\": \"door(Value)\"}}]}";
    start(house, mapping);
    host.deploy(
        "trusting",
        "context { system door(string), home. }  every 1h -> adapt { | door(shut) -> () | home -> () }");
    assertThatThrownBy(() -> host.change(List.of(), List.of("door(open)")))
        .hasMessageContaining("break this constraint");
    assertThat(receive("door", "open")).isEmpty();
    assertThat(host.console()).contains("host.dl:1:", "trusting: suspended");
    host.close();

    start(house, mapping);
    assertThat(host.facts(null)).containsExactly("door(open)");
    assertThat(host.engine.brokenConstraints().join()).hasSize(1);
    receive("door", "shut");
    assertThat(host.engine.app("trusting").join().state()).isEqualTo(AppStatus.State.RUNNING);
  }

  @Test
  void aCachedReadingDoesNotReviveADeviceEvenAfterARestart() throws IOException {
    start("", WINDOWS);
    receive("z/hall", "{\"open\": false}");
    receive("z/hall/availability", "offline");
    receive("z/hall", "{\"open\": false}");
    receive("z/hall/availability", "online");
    assertThat(host.facts(null)).containsExactly("silent(hall)");
    assertThat(host.engine.drops.count(DropLog.Cause.DEVICE_OFFLINE)).isOne();
    receive("z/hall/availability", "offline");
    host.close();

    start("", WINDOWS);
    receive("z/hall", "{\"open\": false}");
    assertThat(host.facts(null)).containsExactly("silent(hall)");
  }

  @Test
  void aNewReadingJustBeforeTheDeviceIsOnlineCounts() {
    start("", WINDOWS);
    receive("z/hall/availability", "offline");
    receive("z/bridge/state", "offline");
    receive("z/hall", "{\"open\": false}");
    receive("z/hall", "{\"open\": true}");
    receive("z/hall/availability", "online");
    receive("z/bridge/state", "online");
    assertThat(host.facts(null)).containsExactly("open(hall)");
  }

  @Test
  void aBareWordWhereFieldsAreExpectedIsAProblem() {
    start("", WINDOWS);
    assertThat(receive("z/hall", "open"))
        .singleElement()
        .asString()
        .contains("this payload has none");
    assertThat(receive("z/hall", "{}")).isEmpty();
  }

  @Test
  void aBridgeThatGoesOfflineTakesItsDevicesWithIt() throws IOException {
    start("", WINDOWS);
    receive("z/hall", "{\"open\": false}");
    receive("z/attic", "{\"open\": true}");
    host.close();

    start("", WINDOWS);
    receive("z/bridge/state", "{\"state\": \"offline\"}");
    receive("z/hall/availability", "online");
    receive("z/hall", "{\"open\": false}");
    assertThat(host.facts(null)).containsExactly("silent(attic)", "silent(hall)");
    receive("z/bridge/state", "online");
    receive("z/attic", "{\"open\": false}");
    assertThat(host.facts(null)).contains("shut(attic)").doesNotContain("silent(attic)");
  }

  @Test
  void anInvalidValueInAFieldThatIsNotMappedIsIgnored() {
    start("", WINDOWS);
    assertThat(receive("z/hall", "{\"t\": NaN, \"more\": [-Infinity, nan], \"open\": true}"))
        .isEmpty();
    assertThat(
            receive(
                "z/attic",
                Buffer.buffer("{\"unit\": \"°C\", \"größe\": 1, \"open\": false}", "ISO-8859-1")))
        .isEmpty();
    assertThat(host.facts(null)).containsExactly("open(hall)", "shut(attic)");
  }

  @Test
  void anInvalidValueInAMappedFieldIsAProblemOfThatFieldAlone() {
    start(
        "",
        """
    {"devices": [{"topic": "t", "facts": {"a": "a(Value)", "b": "b(Value)", "c": "c(Value)"}},
                 {"topic": "list", "facts": {"1": "second(Value)"}}]}
    """);
    assertThat(
            receive(
                "t", Buffer.buffer("{\"a\": NaN, \"b\": \"°C\", \"c\": \"x NaN\"}", "ISO-8859-1")))
        .satisfiesExactly(
            a -> assertThat(a).contains("cannot hold", "NaN"),
            b -> assertThat(b).contains("not valid UTF-8"));
    assertThat(receive("list", "[NaN, 2]")).isEmpty();
    assertThat(receive("t", "{\"a\": NaN, \"c\": ")).hasSize(1);
    assertThat(host.facts(null)).containsExactly("c(\"x NaN\")", "second(2)");
  }

  @Test
  void aVariableMayBePartOfALevelAndNeverStandsForACommand() {
    start(
        "",
        """
        {"devices": [{"topic": "z/{Room}_{Kind}", "facts": {"v": "part(Room, Kind)"}},
                     {"topic": "z/{Room}/{Device}", "facts": {"v": "whole(Room, Device)"}}]}
        """);
    for (String topic :
        List.of(
            "z/living_room_motion",
            "z/_a",
            "z/a_",
            "z/hall/lamp",
            "z/lamp/set",
            "z/lamp/availability")) {
      assertThat(receive(topic, "{\"v\": 1}")).isEmpty();
    }
    assertThat(receive("z/other", "{broken")).isEmpty();
    assertThat(host.facts(null)).containsExactly("part(living_room, motion)", "whole(hall, lamp)");
  }

  @Test
  void onlyAPressIsAnEventAndItHasTheTopicsVariables() {
    start(
        "",
        """
        {"devices": [{"topic": "z/{Room}_remote", "event": "Press", "when": "action", "fields": {"n": "turn.0.n"}},
                     {"topic": "t/{Room}", "event": "Press", "when": {"": ["up", "down"]}, "fields": {"action": ""}}]}
        """);
    host.deploy(
        "remote",
        """
        event Press = {room : string, action : string, n : int option}
        on Press p -> tell pressed($p.room, $p.action); if p.n = Some 3 then tell turned
        """);
    assertThat(receive("z/attic_remote", "{\"battery\": 90}")).isEmpty();
    assertThat(receive("z/attic_remote", "{\"action\": \"\"}")).isEmpty();
    assertThat(receive("z/hall_remote", "{\"action\": \"on\", \"turn\": [{\"n\": 3}]}")).isEmpty();
    assertThat(receive("t/bath", "up")).isEmpty();
    assertThat(receive("t/bath", "idle")).isEmpty();
    assertThat(host.facts("remote"))
        .containsExactly("pressed(bath, up)", "pressed(hall, on)", "turned");
  }

  private void publish(String output, boolean holds) {
    actuators.drive(
        Map.of(FactChange.parse(List.of(), List.of(output)).told().get(0).toFact(), holds));
  }

  /** Lets each pause end, and returns the commands since the last call. */
  private List<String> sent() {
    List<Runnable> due = List.copyOf(timers);
    timers.clear();
    due.forEach(Runnable::run);
    List<String> all = List.copyOf(commands);
    commands.clear();
    return all;
  }

  @Test
  void devicesFollowOutputs() throws IOException {
    String mapping =
        """
        {"devices": [{"topic": "z/{L}", "facts": {"state": {"ON": "switched(L, on)", "OFF": "switched(L, off)"}},
                      "availability": "z/{L}/availability", "offline": ""},
                     {"topic": "stat/{R}", "facts": {"": {"1": "relay(R)", "0": ""}}}],
         "outputs": {"power(L, Value)": {"topic": "z/{L}/set", "payload": {"state": "{Value}"},
                       "values": {"on": "ON", "off": "OFF"}, "state": "switched(L, Value)", "default": "off"},
                     "heater(R)": {"topic": "cmnd/{R}", "payload": "{Value}", "state": "relay(R)", "enforced": true}}}
        """;
    String on = "z/Big lamp/set {\"state\":\"ON\"}";
    start("", mapping);
    actuators.connected();
    publish("power(\"Big lamp\", on)", true);
    assertThat(sent()).containsExactly(on, on);
    receive("z/Big lamp", "{\"state\": \"ON\"}");
    receive("z/Big lamp", "{\"state\": \"OFF\"}");
    assertThat(sent()).as("after a change by hand").isEmpty();
    receive("z/Big lamp/availability", "offline");
    receive("z/Big lamp/availability", "online");
    receive("z/Big lamp", "{\"state\": \"ON\"}");
    assertThat(sent()).containsExactly(on);

    publish("heater(hall)", true);
    receive("stat/hall", "1");
    assertThat(sent()).containsExactly("cmnd/hall true");
    receive("stat/hall", "0");
    receive("stat/hall", "1");
    assertThat(sent()).as("when enforced").containsExactly("cmnd/hall true");
    host.close();

    start("", mapping);
    actuators.drive(Map.of());
    assertThat(sent()).as("before the link is up").isEmpty();
    actuators.connected();
    assertThat(commands).containsExactly("cmnd/hall false", "z/Big lamp/set {\"state\":\"OFF\"}");
  }
}
