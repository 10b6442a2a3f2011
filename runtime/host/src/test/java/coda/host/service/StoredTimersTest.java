package coda.host.service;

import static org.assertj.core.api.Assertions.assertThat;

import coda.host.store.Store;
import coda.vm.Host;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Timers on a host that stops and starts. Its clock is simulated, unless a test says otherwise. */
class StoredTimersTest {
  private static final String APP =
      """
      import Clock
      context { own tick(int), morning(int). }
      every 1h -> adapt { time(?t) -> tell tick($t) }
      every day at 07:30 -> adapt { time(?t) -> tell morning($t) }
      """;

  @TempDir Path data;

  private TestService start(Instant first, boolean simulated) {
    return new TestService(data, Host.builder().zone(ZoneId.of("UTC")).clock(first), simulated)
        .start();
  }

  private TestService start() {
    return start(Instant.parse("2027-06-01T07:00:00Z"), true);
  }

  private static void advance(TestService host, int minutes) {
    host.engine.advance(Duration.ofMinutes(minutes)).join();
  }

  @Test
  void timersGoOnAfterARestartAndAReplacement() throws Exception {
    try (TestService host = start()) {
      host.deploy("a", APP);
      advance(host, 40);
    }
    try (TestService host = start()) {
      advance(host, 10);
      host.deploy("a", APP);
      advance(host, 10);
      assertThat(host.facts("a")).containsExactly("morning(450)", "tick(480)");
      assertThat(host.store.facts(Store.HOST)).isEmpty();
    }
  }

  @Test
  void aFreshDeploymentStartsItsTimersAgain() throws Exception {
    try (TestService host = start()) {
      host.deploy("a", APP);
      advance(host, 40);
      host.deploy("a", APP, HostService.DeployOption.FRESH);
      advance(host, 60);
      assertThat(host.facts("a")).containsExactly("tick(520)");
    }
  }

  /** The first run is years ago, and the second is on the system's clock. */
  @Test
  void aTickThatFellDueWhileTheHostWasDownRunsOnce() throws Exception {
    try (TestService host = start(Instant.parse("2020-01-01T00:00:00Z"), true)) {
      host.deploy(
          "a",
          "context { runs(0). }\nevery 400d -> adapt { | runs(?n) -> retract runs($n); tell runs($(n + 1)) | _ -> () }");
    }
    for (int restart = 0; restart < 2; restart++) {
      try (TestService host = start(Instant.EPOCH, false)) {
        TestService.eventually(() -> assertThat(host.facts("a")).containsExactly("runs(1)"));
      }
    }
  }
}
