package coda.host.homeassistant;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.syntax.Constant;
import coda.host.house.RecordingListener;
import coda.host.https.Authorities;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HomeAssistantLinkTest {
  private static final Vertx VERTX = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));

  private final StandInServer server = new StandInServer(VERTX);
  private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
  private final BlockingQueue<String> log = new LinkedBlockingQueue<>();
  private HomeAssistantLink link = link(server.url(), StandInServer.TOKEN);

  @AfterEach
  void stop() throws Exception {
    link.close();
    server.close();
  }

  @AfterAll
  static void stopVertx() {
    VERTX.close().await();
  }

  @Test
  void followsStatesAndCallsServices() throws Exception {
    server.set(
        "light.hall",
        "on",
        "{'friendly_name': 'Hall lamp', 'supported_color_modes': ['xy'], 'brightness': 128}");
    link.open(new RecordingListener(heard::add));
    expect(
        heard,
        "[Hall lamp [light] null]",
        "Hall lamp online",
        "Hall lamp: switched=on brightness=50",
        "up");

    link.send("Hall lamp", "switched", Constant.of("off"));
    expect(server.calls, "light.turn_off light.hall {}");
    expect(heard, "Hall lamp: switched=on brightness=50");
    server.set(
        "light.hall", "off", "{'friendly_name': 'Hall lamp', 'supported_color_modes': ['xy']}");
    server.set(
        "light.hall",
        "unavailable",
        "{'friendly_name': 'Hall lamp', 'supported_color_modes': ['xy']}");
    server.set(
        "light.hall", "on", "{'friendly_name': 'Hall lamp', 'supported_color_modes': ['xy']}");
    expect(
        heard,
        "Hall lamp: switched=off brightness=0",
        "Hall lamp offline",
        "Hall lamp online",
        "Hall lamp: switched=on brightness=?");
  }

  @Test
  void findsRoomsAndNames() throws Exception {
    server.register(
        "area", "{'area_id': 'h', 'name': 'Hall'}", "{'area_id': 'k', 'name': 'Kitchen'}");
    server.register(
        "device",
        "{'id': 'strip', 'area_id': 'h'}",
        "{'id': 'outlet', 'area_id': null, 'parent_device_id': 'strip'}");
    server.register(
        "entity",
        "{'ei': 'switch.a', 'di': 'strip', 'ai': 'k', 'lb': ['heater']}",
        "{'ei': 'switch.b', 'di': 'strip'}",
        "{'ei': 'switch.c', 'di': 'outlet'}",
        "{'ei': 'switch.led', 'ec': 0}",
        "{'ei': 'switch.wrapped', 'hb': true}");
    server.set("switch.a", "on", "{'friendly_name': 'Plug'}");
    server.set("switch.b", "on", "{'friendly_name': 'Plug'}");
    server.set("switch.c", "on", "{'friendly_name': 'Kettle'}");
    server.set("switch.led", "on", "{}");
    server.set("switch.wrapped", "on", "{}");
    server.set("input_text.pin", "1234", "{'mode': 'password'}");
    server.set("switch.all", "on", "{'entity_id': ['switch.a']}");
    server.set("update.core", "on", "{'notes': '" + "long ".repeat(100_000) + "'}");
    link.open(new RecordingListener(heard::add));
    expect(
        heard, "[switch.a [switch, heater] Kitchen, switch.b [switch] Hall, Kettle [switch] Hall]");
  }

  @Test
  void followsEntitiesThatJoinMoveAndLeave() throws Exception {
    server.set("switch.a", "on", "{}");
    open();
    server.set("switch.b", "off", "{}");
    server.register("area", "{'area_id': 'h', 'name': 'Hall'}");
    server.register("entity", "{'ei': 'switch.b', 'ai': 'h'}");
    server.remove("switch.a");
    expect(heard, "switch.a offline");
    tick(1);
    expect(heard, "[switch.b [switch] Hall]", "switch.b online", "switch.b: switched=off");
  }

  @Test
  void takesOnlyANewTimeForAPress() throws Exception {
    server.set("event.remote", "t1", "{'event_type': 'hold'}");
    server.set("input_button.bell", "unknown", "{}");
    open();
    server.set("event.remote", "unavailable", "{}");
    server.set("event.remote", "t1", "{'event_type': 'hold'}");
    server.set("event.remote", "t2", "{'event_type': 'single'}");
    server.set("event.remote", "t3", "{'event_type': 'single'}");
    server.set("input_button.bell", "t4", "{}");
    expect(
        heard,
        "event.remote offline",
        "event.remote online",
        "event.remote pressed single",
        "event.remote pressed single",
        "input_button.bell pressed press");
  }

  @Test
  void followsRemotesThatHaveNoEntity() throws Exception {
    server.register("area", "{'area_id': 'h', 'name': 'Hall'}");
    server.register(
        "device",
        "{'id': 'a', 'name': 'IKEA', 'name_by_user': 'Dimmer', 'area_id': 'h'}",
        "{'id': 'b', 'name': 'Wall'}",
        "{'id': 'c', 'name': 'Hue'}",
        "{'id': 'plug'}",
        "{'id': 'broken'}");
    server.register("entity", "{'ei': 'event.hue', 'di': 'c'}");
    server.set("switch.wall", "on", "{'friendly_name': 'Wall'}");
    server.offer("a", "{'type': 'remote_button_long_press', 'subtype': 'dim_up'}");
    server.offer("b", "{'type': 'action', 'subtype': 'single'}");
    server.offer("c", "{'type': 'short_release', 'subtype': 1}");
    server.offer("plug", "{'type': 'device_offline', 'subtype': 'device_offline'}");
    server.offer("plug", "{'type': 'turned_on', 'entity_id': 'switch.plug'}");
    link.open(new RecordingListener(heard::add));
    expect(
        heard,
        "[Wall [switch] null, Dimmer [button] Hall, Wall buttons [button] null]",
        "Wall online",
        "Wall: switched=on",
        "up");
    awaitEarlierCommands();
    server.fire("a");
    server.fire("b");
    expect(heard, "Dimmer pressed dim_up_long_press", "Wall buttons pressed single");
  }

  @Test
  void staysUpWhenTheTokenMayNotFollowRemotes() throws Exception {
    server.isAdministrator = false;
    server.register("device", "{'id': 'a', 'name': 'Dimmer'}");
    server.offer("a", "{'type': 'short_release', 'subtype': 1}");
    open();
    awaitEarlierCommands();
    assertThat(link.status().reason()).isNull();
    assertThat(link.problems())
        .containsExactly(
            """
        Home Assistant does not pass on the presses of Dimmer: Unauthorized
          help: a remote with no event entity needs the token of an administrator
        """);
  }

  @Test
  void takesOnlyTheGroupsThatCannotBeSet() throws Exception {
    server.register("device", "{'id': 'g', 'model': 'Group'}");
    server.register("entity", "{'ei': 'light.zigbee', 'di': 'g'}");
    server.set("light.zigbee", "on", "{}");
    server.set("light.deconz", "on", "{'is_deconz_group': true}");
    server.set("light.single", "on", "{'is_deconz_group': false}");
    server.set("binary_sensor.any", "on", "{'entity_id': ['binary_sensor.a']}");
    link.open(new RecordingListener(heard::add));
    expect(heard, "[binary_sensor.any [sensor] null, light.single [light] null]");
  }

  @Test
  void switchesAThermostatByItsModeIfItHasNoOtherWay() throws Exception {
    server.set("climate.a", "off", "{'hvac_modes': ['off', 'auto', 'heat']}");
    server.set("climate.b", "off", "{'hvac_modes': ['off', 'heat'], 'supported_features': 384}");
    open();
    link.send("climate.a", "switched", Constant.of("on"));
    link.send("climate.b", "switched", Constant.of("on"));
    expect(
        server.calls,
        "climate.set_hvac_mode climate.a {hvac_mode=heat}",
        "climate.turn_on climate.b {}");
  }

  @Test
  void takesAFreshSnapshotAfterALostConnection() throws Exception {
    server.set("switch.a", "on", "{}");
    open();
    server.hangUp();
    expect(heard, "down");
    server.set("switch.a", "off", "{}");
    CompletableFuture<Optional<String>> waiting = link.sendNotification("{\"message\": \"Leak\"}");
    tick(1);
    expect(heard, "[switch.a [switch] null]", "switch.a online", "switch.a: switched=off", "up");
    expect(server.calls, "persistent_notification.create - {message=Leak}");
    assertThat(waiting.join()).isEmpty();
  }

  @Test
  void givesUpASilentConnection() throws Exception {
    open();
    server.isMute = true;
    tick(HomeAssistantLink.GIVE_UP_AFTER_SECONDS + 1);
    expect(heard, "down");
    assertThat(link.status().reason()).startsWith("Home Assistant has not answered for 30s");
  }

  @Test
  void notifiesServicesAndEntitiesInOrder() throws Exception {
    server.set("notify.speaker", "unknown", "{}");
    open();
    var refused = link.sendNotification("{\"to\": \"nobody\", \"message\": \"a\"}");
    var toService =
        link.sendNotification("{\"to\": \"phone\", \"title\": \"T\", \"message\": \"b\"}");
    var toEntity = link.sendNotification("{\"to\": \"notify.speaker\", \"message\": \"c\"}");
    expect(
        server.calls,
        "notify.phone - {message=b, title=T}",
        "notify.send_message notify.speaker {message=c}");
    assertThat(refused.join())
        .contains("Home Assistant refuses it: Service notify.nobody not found.");
    assertThat(List.of(toService.join(), toEntity.join())).allMatch(Optional::isEmpty);
    assertThat(link.sendNotification("{\"message\": 1}").join()).isPresent();
  }

  @Test
  void explainsAWrongTokenAndDoesNotTryItAgain() throws Exception {
    link = link(server.url(), "wrong-secret");
    assertThat(failure())
        .isEqualTo(
            """
            Home Assistant refuses the token
              help: in Home Assistant, open your profile, then Security, create a long-lived access token, \
            and set CODA_HOME_ASSISTANT_TOKEN to it; then start the host again
            """);
  }

  @Test
  void explainsAnOldVersion() throws Exception {
    server.version = "2022.12.9";
    assertThat(failure())
        .isEqualTo(
            "Home Assistant 2022.12 is too old; trying again\n  help: update it to 2023.3 or later\n");
  }

  @Test
  void explainsAnUnreachableServer() throws Exception {
    server.close();
    assertThat(failure())
        .startsWith(
            "cannot connect: nothing answers at this address; trying again\n  help: check that Home Assistant runs");
  }

  @Test
  void explainsAWrongPath() throws Exception {
    link = link(server.url() + "/lovelace/0", StandInServer.TOKEN);
    assertThat(failure()).contains("it answers HTTP 404 in place of a WebSocket", "with no path");
  }

  @Test
  void waitsUntilHomeAssistantHasStarted() throws Exception {
    server.runState = "STARTING";
    assertThat(failure()).startsWith("Home Assistant is starting or stopping; trying again");
    server.runState = "RUNNING";
    tick(1);
    expect(heard, "[]", "up");
  }

  @Test
  void importsAHostFile() {
    server.register("area", "{'area_id': 'h', 'name': 'Hall'}");
    server.register("entity", "{'ei': 'light.a', 'ai': 'h'}");
    server.set("light.a", "unavailable", "{'friendly_name': 'Hall lamp'}");
    server.set("camera.door", "idle", "{'access_token': 'secret'}");
    assertThat(HomeAssistantImport.hostFile(endpoint(server.url(), StandInServer.TOKEN)))
        .contains(
            "device(\"Hall lamp\").",
            "located(\"Hall lamp\", \"Hall\").",
            "% Left out, as its domain is not supported: camera.door\n")
        .doesNotContain("secret", StandInServer.TOKEN);
    assertThatThrownBy(() -> HomeAssistantImport.hostFile(endpoint(server.url(), "wrong")))
        .hasMessageContaining("Home Assistant refuses the token");
  }

  @Test
  void readsUrlsAndShowsNoSecret() {
    assertThat(endpoint("wss://home_1.local:8123/api/websocket", "t"))
        .hasToString("https://home_1.local:8123");
    assertThatThrownBy(() -> endpoint("http://ada:secret@home", "t"))
        .hasMessageContaining("this is not the URL of Home Assistant")
        .hasMessageNotContaining("secret");
    assertThatThrownBy(() -> endpoint("http://home", " ")).hasMessageContaining("needs a token");
  }

  private static Endpoint endpoint(String url, String token) {
    return Endpoint.parse(url, Authorities.SYSTEM, Map.of(Endpoint.TOKEN_VARIABLE, token));
  }

  private HomeAssistantLink link(String url, String token) {
    return new HomeAssistantLink(endpoint(url, token), log::add, false);
  }

  private void open() throws InterruptedException {
    link.open(new RecordingListener(heard::add));
    while (!next(heard).equals("up")) {
      // The snapshot is passed over.
    }
  }

  /** The server answers in order, so the earlier commands are done when a notification is. */
  private void awaitEarlierCommands() {
    assertThat(link.sendNotification("{\"message\": \"\"}").join()).isEmpty();
  }

  /** Opens the link, and returns what it logs after its address. */
  private String failure() throws InterruptedException {
    link.open(new RecordingListener(heard::add));
    return next(log).substring(link.status().address().length() + ": ".length());
  }

  private void tick(int seconds) throws Exception {
    for (int i = 0; i < seconds; i++) {
      link.loop.submit(link::tick).get();
    }
  }

  private static void expect(BlockingQueue<String> queue, String... lines)
      throws InterruptedException {
    for (String line : lines) {
      assertThat(next(queue)).isEqualTo(line);
    }
  }

  private static String next(BlockingQueue<String> queue) throws InterruptedException {
    return requireNonNull(queue.poll(30, TimeUnit.SECONDS), "nothing has come");
  }
}
