package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Outputs and policies, as an operator meets them. */
class HostOutputsTest {
  @TempDir Path directory;

  @Test
  void outputsAreShownAndOutlastAKillAndARivalIsRefused() throws Exception {
    Files.writeString(
        directory.resolve("h.dl"),
        """
        volatile dark, late.  output light(on), light(off).
        never light(on), light(off).
        long_lit :- light(on) for 1s.
        """);
    Files.writeString(
        directory.resolve("curfew.coda"),
        "context { system late.  output light(string).  light(off) :- late. }");
    String lit = "{\"outputs\":[{\"fact\":\"light(on)\",\"apps\":[\"dusk\"]}]}";
    try (RunningHost host = new RunningHost(directory, "--host", "h.dl");
        Stream<String> stream =
            RunningHost.HTTP
                .send(
                    host.request("GET", "/v1/stream", host.token, new byte[0]).build(),
                    HttpResponse.BodyHandlers.ofLines())
                .body()) {
      host.deploy(
          "alarm", "context { system light(string). }  on not light(on) -> println \"unlit\"");
      host.deploy("dusk", "context { system dark.  output light(string).  light(on) :- dark. }");
      host.tell("dark");
      assertThat(stream.dropWhile(line -> !line.equals("event: outputs")).skip(1).findFirst())
          .contains("data: " + lit);
      for (String command : new String[] {"deploy curfew.coda --dry-run", "deploy curfew.coda"}) {
        Transcript.Result refused = host.coda(command);
        assertThat(refused.out() + refused.err())
            .contains("h.dl:2:1: this policy can be broken by curfew and dusk");
        assertThat(refused.exit()).isOne();
      }
    }
    Thread.sleep(1000);
    try (RunningHost host = new RunningHost(directory, "--host", "h.dl")) {
      assertThat(host.get("/v1/outputs").body()).isEqualTo(lit + "\n");
      assertThat(host.rows(null, "long_lit")).isEqualTo("[[]]");
      RunningHost.eventually(
          () ->
              assertThat(host.coda("status").out())
                  .isEqualTo(
                      """
                      app    state    errors  reason
                      alarm  running  0
                      dusk   running  0

                      output     published by
                      light(on)  dusk
                      """));
      assertThat(host.logOf("alarm")).isEmpty();
      assertThat(host.coda("status dusk --format json").out())
          .contains("\"outputs\":[\"light(on)\"]");
      assertThat(host.get("/v1/context").body()).doesNotContain("light");
      host.coda("undeploy dusk");
      assertThat(host.get("/v1/outputs").body()).isEqualTo("{\"outputs\":[]}\n");
    }
  }
}
