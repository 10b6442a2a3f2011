package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stopping an app, and starting it again. */
class HostStopTest {
  private static final String LAMP =
      """
      context { output lamp(string). own pressed. lamp(on) :- pressed. }
      event Press = {}
      on Press _ -> tell pressed
      """;

  @TempDir Path directory;

  @Test
  void aStoppedAppKeepsItsFactsAndStaysStoppedOverARestart() throws Exception {
    Files.writeString(directory.resolve("house.dl"), "output lamp(on).");
    try (RunningHost host = new RunningHost(directory, "--host", "house.dl")) {
      host.deploy("lamp", LAMP);
      host.call("POST", "/v1/events/Press", "{}");
      assertThat(host.get("/v1/outputs").body()).contains("lamp(on)");
      assertThat(host.coda("stop lamp").out()).isEqualTo("lamp: stopped\n");
      assertThat(host.get("/v1/outputs").body()).doesNotContain("lamp(on)");
    }
    try (RunningHost host = new RunningHost(directory, "--host", "house.dl")) {
      JsonObject status = host.get("/v1/apps/lamp").json();
      assertThat(status.getString("state")).isEqualTo("suspended");
      assertThat(status.getBoolean("stopped")).isTrue();
      assertThat(host.coda("status").out()).containsPattern("lamp +stopped");
      assertThat(host.coda("start lamp").out()).isEqualTo("lamp: running\n");
      assertThat(host.get("/v1/outputs").body()).contains("lamp(on)");

      host.coda("stop lamp");
      host.deploy("lamp", host.get("/v1/apps/lamp/source").body());
    }
    try (RunningHost host = new RunningHost(directory, "--host", "house.dl")) {
      RunningHost.eventually(() -> assertThat(host.state("lamp")).isEqualTo("running"));
    }
  }
}
