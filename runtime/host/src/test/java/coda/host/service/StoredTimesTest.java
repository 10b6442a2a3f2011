package coda.host.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Source;
import coda.context.host.Query;
import coda.host.store.DataFolder;
import coda.host.store.Store;
import coda.vm.Host;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Running times on a host that stops and starts. Its clock is simulated. */
class StoredTimesTest {
  private static final String HOUSE = "volatile pumping, rain.  soaked :- rain for 10m.";

  @TempDir Path data;

  private TestService start() {
    return new TestService(data, Host.builder().source(new Source("host.dl", HOUSE)), true).start();
  }

  private static void advance(TestService host, int minutes) {
    host.engine.advance(Duration.ofMinutes(minutes)).join();
  }

  private static boolean holds(TestService host, String goal) {
    return !host.engine.answer(Query.parse(new Source("goal", goal)), null).join().isEmpty();
  }

  @Test
  void theTimesOfAHostSurviveARestart() throws Exception {
    try (TestService host = start()) {
      host.change(List.of(), List.of("rain"));
      advance(host, 6);
    }
    try (TestService host = start()) {
      advance(host, 3);
      assertThat(holds(host, "soaked")).isFalse();
      advance(host, 1);
      assertThat(holds(host, "soaked")).isTrue();
      assertThat(host.engine.facts(null).join().stated()).hasToString("[rain]");
      assertThat(host.engine.derived(null).join()).hasSize(1);
      assertThatThrownBy(() -> holds(host, "pumping for 1m"))
          .hasMessageContaining("nothing watches pumping");
    }
  }

  @Test
  void theTimesOfAnAppSurviveARestartAndAReplacement() throws Exception {
    String app = "context { system pumping. }  on pumping for 30m -> tell overrun";
    try (TestService host = start()) {
      host.deploy("pump", app);
      host.change(List.of(), List.of("pumping", "rain"));
      advance(host, 10);
    }
    try (TestService host = start()) {
      TestService.eventually(
          () ->
              assertThat(host.engine.app("pump").join().state())
                  .isEqualTo(AppStatus.State.RUNNING));
      host.deploy(
          "pump",
          "context { system pumping, rain. }  on pumping for 15m -> tell overrun  on rain for 15m -> tell flood");
      advance(host, 4);
      assertThat(host.facts("pump")).isEmpty();
      advance(host, 1);
      assertThat(host.facts("pump")).containsExactly("overrun");

      host.deploy("pump", app, HostService.DeployOption.FRESH);
      advance(host, 29);
      assertThat(host.facts("pump")).isEmpty();
      host.engine.undeploy("pump").join();
    }
    try (DataFolder folder = DataFolder.open(data, "data");
        Store store = folder.store()) {
      assertThat(store.facts(Store.timesOf("pump"))).isEmpty();
    }
  }
}
