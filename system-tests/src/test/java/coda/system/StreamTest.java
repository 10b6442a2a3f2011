package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Feeds the packaged command through a pipe. */
class StreamTest {
  @TempDir Path directory;

  private Process run(String app) throws IOException {
    Files.writeString(directory.resolve("app.coda"), app);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return new ProcessBuilder(
            java,
            "-Xmx40m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            "coda.cli.Main",
            "run",
            "app.coda",
            "--events",
            "-")
        .directory(directory.toFile())
        .redirectErrorStream(true)
        .start();
  }

  @Test
  void aLongStreamOfNewValuesFitsInASmallHeap() throws Exception {
    Process process =
        run(
            """
        context { warm(Id) :- latest(Id, C), C > 0.0. }
        event Reading = {id : string, celsius : float, end : bool}
        on Reading last 3 as rs -> List.iter (fun r ->
          retract latest(_, _);
          tell latest($r.id, $r.celsius);
          if r.end then println r.id) rs
        on warm(?id) -> ()
        """);
    int count = 400_000;
    try (Writer in = process.outputWriter(StandardCharsets.UTF_8)) {
      for (int i = 1; i <= count; i++) {
        in.write(
            "{\"id\": \""
                + "x".repeat(i == count ? 0 : 80)
                + i
                + "\", \"celsius\": "
                + i
                + ".5, \"end\": "
                + (i == count)
                + "}\n");
      }
    }
    assertThat(process.inputReader(StandardCharsets.UTF_8).lines())
        .containsExactly(Integer.toString(count));
    assertThat(process.waitFor()).isZero();
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aLineIsAnsweredAndTimersRunWhileThePipeIsOpen() throws Exception {
    Process process =
        run(
            """
        event N = {n : int}
        on N e -> println "got ${e.n}"; tell due
        every 20ms -> adapt { | due -> println "tick"; retract due | _ -> () }
        """);
    try {
      Writer in = process.outputWriter(StandardCharsets.UTF_8);
      in.write("{\"n\": 1}\n");
      in.flush();
      assertThat(process.inputReader(StandardCharsets.UTF_8).lines().limit(2))
          .containsExactly("got 1", "tick");
    } finally {
      process.destroy();
    }
  }
}
