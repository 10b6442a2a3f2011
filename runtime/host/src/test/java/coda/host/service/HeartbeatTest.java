package coda.host.service;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.syntax.Predicate;
import coda.vm.Host;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeartbeatTest {
  private final AtomicInteger beats = new AtomicInteger();
  private Duration turn = Duration.ZERO;

  @Test
  void goesOnThroughTheLongestLegalTurnAndNoLonger() {
    List<CompletableFuture<Object>> pings = new ArrayList<>();
    Heartbeat heartbeat =
        new Heartbeat(
            () -> {
              pings.add(new CompletableFuture<>());
              return pings.get(pings.size() - 1);
            },
            () -> turn.toNanos(),
            Duration.ofSeconds(10));
    turn = Duration.ofSeconds(30);
    heartbeat.ifAlive(beats::incrementAndGet);
    assertThat(beats).hasValue(1);

    turn = Duration.ofSeconds(32);
    heartbeat.ifAlive(beats::incrementAndGet);
    heartbeat.ifAlive(beats::incrementAndGet);
    assertThat(beats).hasValue(1);

    assertThat(pings).hasSize(1);
    pings.get(0).complete(this);
    assertThat(beats).hasValue(2);
  }

  @Test
  void stopsWhileTheLoopOfAServiceHangs(@TempDir Path data) throws Exception {
    CompletableFuture<Object> isStuck = new CompletableFuture<>();
    CompletableFuture<Object> release = new CompletableFuture<>();
    Host.Builder host = Host.builder().source(new Source("host.dl", "volatile jam."));
    try (TestService service = new TestService(data, host, false, Duration.ofMillis(50))) {
      HostService engine = service.engine;
      engine.follow(
          new Predicate("jam", 0),
          rows -> {
            if (!rows.isEmpty()) {
              isStuck.complete(this);
              release.join();
            }
          });
      var unused = service.start().report(List.of(), List.of("jam"));
      isStuck.join();
      try {
        TestService.eventually(
            () -> {
              beats.set(0);
              engine.heartbeat.ifAlive(beats::incrementAndGet);
              assertThat(beats).hasValue(0);
            });
      } finally {
        release.complete(this);
      }
      TestService.eventually(() -> assertThat(beats).hasValue(1));
    }
  }
}
