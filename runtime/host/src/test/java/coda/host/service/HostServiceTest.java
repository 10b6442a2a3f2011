package coda.host.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Diagnostic;
import coda.host.store.DataFolder;
import coda.host.store.Store;
import coda.vm.Host;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the engine keeps, and what it says when it cannot. */
class HostServiceTest {
  /** A host on which an app that reads the lamps takes too long to be verified on the spot. */
  private static final String MANY_ROOMS =
      IntStream.range(0, 2000).mapToObj(i -> "room(r" + i + ").\n").collect(Collectors.joining())
          + "oneof lamp(R, on), lamp(R, off) :- room(R).\n";

  @TempDir Path data;

  @Test
  void oneAppsBurstDoesNotEvictTheCommandOfAnother() throws Exception {
    try (TestService host = new TestService(data, "")) {
      host.engine.outbox.publishTo(event -> new CompletableFuture<>());
      host.start();
      host.deploy(
          "chatty",
          "event Go = {}  event Noise = {n : int}  on Go _ -> List.iter (fun n -> emit Noise {n = n}) (List.range 0 30000)");
      host.emit("Go", "{}");
      host.deploy("valve", "event Shut = {}  let main () = emit Shut {}");
      for (int i = 0; i < 3; i++) {
        host.emit("Go", "{}");
      }
      assertThat(host.engine.drops.count(DropLog.Cause.OUTBOX_FULL)).isBetween(19_000L, 20_000L);
      assertThat(host.console()).contains("chatty: its oldest unpublished event is dropped");
    }
    try (DataFolder folder = DataFolder.open(data, "data");
        Store store = folder.store()) {
      assertThat(store.outbox().take("valve").orElseThrow().event()).isEqualTo("Shut");
    }
  }

  @Test
  void eventsWaitForAnAppThatIsBeingVerified() throws Exception {
    String app =
        "context { system lamp(string, string). }  event Hit = {n : int}  on Hit h -> adapt { | lamp(_, on) -> tell hit($h.n) | lamp(_, off) -> () }";
    try (TestService host = new TestService(data, MANY_ROOMS).start()) {
      assertThat(host.deploy("tally", app).verdict().isViable()).isTrue();
    }
    try (TestService host = new TestService(data, MANY_ROOMS).start()) {
      for (int n = 0; n < 100; n++) {
        assertThat(host.emit("Hit", "{\"n\": " + n + "}")).isOne();
      }
    }
    try (TestService host = new TestService(data, MANY_ROOMS).start()) {
      TestService.eventually(() -> assertThat(host.facts("tally")).hasSize(100));
    }
  }

  @Test
  void aFactThatComesAndGoesAtTheStartReachesAnAppThatIsBeingVerified() throws Exception {
    String house = MANY_ROOMS + "volatile door_open.";
    String app =
        """
        context { system lamp(string, string). system door_open. }
        on door_open -> adapt { | lamp(_, on) -> tell alarm | lamp(_, off) -> tell alarm }
        """;
    try (TestService host = new TestService(data, house).start()) {
      assertThat(host.deploy("guard", app).verdict().isViable()).isTrue();
    }
    try (TestService host = new TestService(data, house).start()) {
      CompletableFuture.allOf(
              host.report(List.of(), List.of("door_open")),
              host.report(List.of("door_open"), List.of()))
          .join();
      assertThat(host.facts("guard")).containsExactly("alarm");
      assertThat(host.engine.drops.count(DropLog.Cause.CHANGE_MISSED)).isZero();
    }
  }

  @Test
  void aChangeThatPassesASuspendedAppIsCountedAndLogged() throws Exception {
    try (TestService host = new TestService(data, "camera. volatile motion, rain.").start()) {
      host.deploy(
          "photo",
          "context { system camera. system motion. }  on motion -> adapt { camera -> tell shot }");
      host.change(List.of("camera"), List.of());
      host.report(List.of(), List.of("motion")).join();
      host.report(List.of("motion"), List.of()).join();
      assertThat(host.engine.drops.count(DropLog.Cause.CHANGE_MISSED)).isEqualTo(3);
      assertThat(host.console())
          .containsOnlyOnce("photo: a change of facts runs no handler, as the app is suspended");

      // The app does not read rain, and it runs again once the camera is back.
      host.report(List.of(), List.of("rain")).join();
      host.change(List.of(), List.of("camera"));
      assertThat(host.engine.drops.count(DropLog.Cause.CHANGE_MISSED)).isEqualTo(3);
    }
  }

  @Test
  void anEventCountsOnlyTheAppsThatTakeIt() throws Exception {
    try (TestService host = new TestService(data, "camera.").start()) {
      host.deploy(
          "photo",
          "context { system camera. }  event Hit = {}  on Hit _ -> adapt { camera -> () }");
      host.change(List.of("camera"), List.of());
      assertThat(host.emit("Hit", "{}")).isZero();
      assertThat(host.engine.app("photo").join().droppedEvents()).isOne();
      assertThat(host.console())
          .contains("photo: an event Hit is dropped, as the app is suspended");
    }
  }

  @Test
  void aBugThatOneAppMeetsStaysInThatApp() throws Exception {
    Host.Builder broken =
        Host.builder()
            .random(
                () -> {
                  throw new IllegalStateException("a bug");
                });
    for (int start = 0; start < 2; start++) {
      try (TestService host = new TestService(data, broken).start()) {
        if (start == 0) {
          host.deploy("dice", "every 1ms -> ignore (Random.int 6)");
          host.deploy("fine", "event Hit = {}  on Hit _ -> tell hit");
        }
        TestService.eventually(
            () -> assertThat(host.engine.app("dice").join().errors()).isPositive());
        assertThat(host.engine.log("dice", 0).join().text()).contains("a bug");
        assertThat(host.emit("Hit", "{}")).isOne();
      }
    }
  }

  @Test
  void aChangedDefaultBesideTheAppsOwnValueGetsAWarning() throws Exception {
    String app =
        "context { minutes(%d). }  event Set = {n : int}  on Set s -> retract minutes(_); tell minutes($s.n)";
    try (TestService host = new TestService(data, "").start()) {
      host.deploy("timer", app.formatted(3));
      host.emit("Set", "{\"n\": 7}");
      assertThat(host.deploy("timer", app.formatted(1)).verdict().warnings())
          .singleElement()
          .extracting(Diagnostic::render)
          .asString()
          .contains("minutes(7)", "--fresh");
      assertThat(
              host.deploy("timer", app.formatted(1), HostService.DeployOption.FRESH)
                  .verdict()
                  .warnings())
          .isEmpty();
    }
    try (TestService host = new TestService(data, "").start()) {
      assertThat(host.facts("timer")).containsExactly("minutes(1)");
    }
  }

  @Test
  void aRefusalSaysWhenStoredFactsAreItsCause() throws Exception {
    String app = "context { first. }  let main () = adapt { first -> retract first }";
    try (TestService host = new TestService(data, "").start()) {
      host.deploy("once", app);
      assertThat(host.deploy("once", app).verdict().render()).contains("stored", "--fresh");
      assertThat(host.deploy("once", app, HostService.DeployOption.FRESH).verdict().isViable())
          .isTrue();
    }
  }

  @Test
  void aChangeThatLooksLikeASlipGetsAWarning() throws Exception {
    try (TestService host =
        new TestService(data, "celsius(20). oneof celsius(_). warm :- celsius(C), C > 18.")
            .start()) {
      assertThat(host.change(List.of(), List.of("celsius(21)"))).isEmpty();
      assertThat(
              host.change(List.of("celsius(5)", "warm"), List.of("celcius(21)", "celsius(21, 5)")))
          .hasSize(4);
    }
  }

  @Test
  void anotherWriterIsNamed() throws Exception {
    try (TestService host = new TestService(data, "volatile a.").start();
        Connection other = DriverManager.getConnection("jdbc:sqlite:" + data.resolve("coda.db"));
        Statement statement = other.createStatement()) {
      statement.execute("BEGIN IMMEDIATE");
      assertThatThrownBy(() -> host.change(List.of(), List.of("a")))
          .hasMessageContaining("another program");
      statement.execute("ROLLBACK");
    }
  }

  @Test
  void aCopyOfAFolderUnderAnotherNameHasAnotherIdentity() throws Exception {
    try (DataFolder folder = DataFolder.open(data, "data");
        Store store = folder.store()) {
      assertThat(store.identity("a"))
          .isEqualTo(store.identity("a"))
          .isNotIn(store.identity("b"), store.identity(null));
    }
  }

  @Test
  void aRoomThatWasToldKeepsItsEnvelopeAndItsFactsOverARestart() throws Exception {
    String house = "room(hall).  oneof window(R, shut), window(R, open) :- room(R).";
    List<String> facts =
        List.of(
            "room(attic)",
            "room(cellar)",
            "room(hall)",
            "window(attic, open)",
            "window(hall, shut)");
    try (TestService host = new TestService(data, house).start()) {
      host.change(List.of(), List.of("room(attic)", "room(cellar)"));
      host.change(List.of("window(cellar, _)"), List.of("window(attic, open)"));
      assertThat(host.facts(null)).isEqualTo(facts);
    }
    try (TestService host = new TestService(data, house).start()) {
      assertThat(host.facts(null)).isEqualTo(facts);
      assertThat(host.engine.facts(null).join().envelope()).hasSize(3);
    }
  }

  @Test
  void privateFactsOutliveARestartAndAReplacement() throws Exception {
    String app = "context { private hit(int). }  event Hit = {n : int}  on Hit h -> tell hit($h.n)";
    try (TestService host = new TestService(data, "").start()) {
      host.deploy("tally", app);
      host.emit("Hit", "{\"n\": 1}");
    }
    try (TestService host = new TestService(data, "").start()) {
      assertThat(host.facts("tally")).containsExactly("Main.hit(1)");
      assertThat(host.deploy("tally", "context { private miss. }\n" + app).replaced()).isTrue();
      host.emit("Hit", "{\"n\": 2}");
      assertThat(host.facts("tally")).containsExactly("Main.hit(1)", "Main.hit(2)");
    }
  }
}
