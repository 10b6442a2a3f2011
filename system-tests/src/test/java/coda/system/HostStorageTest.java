package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonArray;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Nothing that was acknowledged is lost, and nothing that is damaged is taken for empty. */
class HostStorageTest {
  private static final Path FIXTURES = Path.of("src/test/fixtures");
  private static final String ECHO =
      "context { system a(int). }  on a(?n), not echoed(?n) -> tell echoed($n)";

  @TempDir Path directory;

  @Test
  void killedInMidWriteAgainAndAgainItKeepsAllThatItAcknowledged() throws Exception {
    Set<Integer> changes = ConcurrentHashMap.newKeySet();
    Set<String> apps = ConcurrentHashMap.newKeySet();
    AtomicInteger next = new AtomicInteger();
    Files.writeString(directory.resolve("h.dl"), "volatile a(_), b(_).");
    for (int round = 0; round < 6; round++) {
      List<Thread> writers = new ArrayList<>();
      try (RunningHost host = new RunningHost(directory, "--host", "h.dl")) {
        if (round == 0) {
          host.deploy("echo", ECHO);
          host.deploy("tally", "event Hit = {n : int}  on Hit h -> tell hit($h.n)");
        }
        assertThat(host.rows(null, "a(N)"))
            .as("each change is whole")
            .isEqualTo(host.rows(null, "b(N)"))
            .isEqualTo(host.rows("echo", "echoed(N)"));
        String stored = host.rows(null, "a(N)") + host.rows("tally", "hit(N)");
        assertThat(changes).allMatch(n -> stored.contains("[" + n + "]"));
        assertThat(apps).allMatch(app -> host.state(app).equals("running"));
        int enough = changes.size() + 40 + 17 * round;
        for (int i = 0; i < 6; i++) {
          int kind = i;
          writers.add(new Thread(() -> write(host, kind, next, changes, apps)));
        }
        writers.forEach(Thread::start);
        RunningHost.eventually(() -> assertThat(changes.size()).isGreaterThan(enough));
      }
      for (Thread writer : writers) {
        writer.join();
      }
    }
    assertThat(apps).isNotEmpty();
  }

  @Test
  void runningTimesSurviveAKillAndTheTimeAwayCounts() throws Exception {
    Files.writeString(
        directory.resolve("h.dl"), "volatile seen(_).  lately(R) :- seen(R) within 1d.");
    try (RunningHost host = new RunningHost(directory, "--host", "h.dl")) {
      host.deploy("lamp", "context { system seen(string).  lit(R) :- seen(R) within 1d. }");
      host.tell("seen(hall)", "seen(study)");
      host.patch("retract", "seen(hall)");
    }
    Thread.sleep(1000);
    try (RunningHost host = new RunningHost(directory, "--host", "h.dl")) {
      assertThat(host.rows(null, "lately(R)")).contains("hall", "study");
      assertThat(host.rows("lamp", "lit(R)")).contains("hall", "study");
      assertThat(host.rows("lamp", "seen(R) for 1s")).contains("study").doesNotContain("hall");
    }
  }

  private static void write(
      RunningHost host, int kind, AtomicInteger next, Set<Integer> changes, Set<String> apps) {
    try {
      while (true) {
        int n = next.incrementAndGet();
        if (kind == 0 && host.put("app" + n, "let main () = tell up").status() == 201) {
          apps.add("app" + n);
        } else if ((kind == 1
                    ? host.call("POST", "/v1/events/Hit", "{\"n\": " + n + "}")
                    : host.patch("tell", "a(" + n + ")", "b(" + n + ")"))
                .status()
            == 200) {
          changes.add(n);
        }
      }
    } catch (CompletionException killed) {
      // The host has gone.
    }
  }

  @Test
  void storedChangesLieOnTheFileAndNoAppKeepsAnotherFromStarting() throws Exception {
    Path file =
        Files.writeString(
            directory.resolve("h.dl"),
            "camera. size(1). level(5). oneof level(0..9). volatile note(_).");
    try (RunningHost host = new RunningHost(directory, "--host", "h.dl")) {
      host.deploy(
          "a-suspended",
          "context { system camera. }  let main () = adapt { camera -> println \"started\" }");
      host.deploy("b-mistyped", "context { system size(int). }");
      host.deploy(
          "c-crashes",
          "context { first. }  let main () = adapt { | first -> retract first | _ -> ignore (1 / 0) }");
      host.deploy("d-fine", "let main () = tell up");
      host.tell("level(7)", "note(\"é'); \\u0000\\\"\")", "note(\"1\")");
      assertThat(host.stop()).isZero();
    }
    Files.writeString(file, "size(big). level(2). oneof level(0..9). volatile note(_).");
    try (RunningHost host = new RunningHost(directory, "--host", "h.dl")) {
      assertThat(Stream.of("a-suspended", "b-mistyped", "c-crashes", "d-fine").map(host::state))
          .containsExactly("suspended", "failed", "failed", "running");
      assertThat(host.rows(null, "level(L), note(N)"))
          .isEqualTo("[[7,\"1\"],[7,\"é'); \\u0000\\\"\"]]");
      host.tell("camera");
      RunningHost.eventually(() -> assertThat(host.logOf("a-suspended")).isEqualTo("started\n"));
    }
    Files.writeString(file, ":- level(7).");
    assertThat(RunningHost.refusal(directory, "--host", "h.dl"))
        .contains("level(7)", "--reset-context");
    try (RunningHost host = new RunningHost(directory, "--host", "h.dl", "--reset-context")) {
      assertThat(host.rows("d-fine", "up, not level(7)")).isEqualTo("[[]]");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskRefusesChangesUntilThereIsRoom() throws Exception {
    int told = 0;
    try (RunningHost host =
        new RunningHost(List.of("prlimit", "--fsize=3000000:unlimited"), directory)) {
      while (host.patch("tell", "big(" + told + ", " + "x".repeat(200_000) + ")").status() == 200) {
        told++;
      }
      RunningHost.Answer refused = host.patch("tell", "small");
      assertThat(refused.status()).isEqualTo(507);
      assertThat(refused.json().getString("detail")).endsWith("nothing has changed");
      assertThat(host.get("/health").status()).isEqualTo(503);
      assertThat(host.log()).contains("coda.db", "full");
      assertThat(
              new ProcessBuilder(
                      "prlimit", "--fsize=unlimited", "--pid", Long.toString(host.process.pid()))
                  .start()
                  .waitFor())
          .isZero();
      host.tell("after");
    }
    try (RunningHost host = new RunningHost(directory)) {
      assertThat(new JsonArray(host.rows(null, "big(N, _), after, not small")).size())
          .isEqualTo(told + 1);
    }
  }

  private Path copyOf(String fixture) throws IOException {
    Files.createDirectory(directory.resolve("data"));
    for (String file : List.of("lock", "coda.db")) {
      Files.copy(
          FIXTURES.resolve(fixture).resolve("data").resolve(file),
          directory.resolve("data").resolve(file));
    }
    return directory.resolve("data/coda.db");
  }

  @Test
  void aDamagedDatabaseIsAnErrorAndIsLeftAsItIs() throws Exception {
    Path database = copyOf("format-1");
    byte[] whole = Files.readAllBytes(database);
    byte[] scribbled = whole.clone();
    Arrays.fill(scribbled, 8192, 8300, (byte) 7);
    for (byte[] damaged :
        List.of(
            new byte[0],
            Arrays.copyOf(whole, 5000),
            "not a database, though long enough to be one"
                .repeat(9)
                .getBytes(StandardCharsets.UTF_8),
            scribbled)) {
      Files.write(database, damaged);
      assertThat(RunningHost.refusal(directory)).contains("the database is damaged");
      assertThat(database).hasBinaryContent(damaged);
    }
    Files.write(database, ByteBuffer.wrap(whole).putInt(60, 3).array());
    assertThat(RunningHost.refusal(directory)).contains("format 3, which is newer");
    Files.delete(database);
    assertThat(RunningHost.refusal(directory)).contains("the database is missing");
  }

  @Test
  void theFirstFormatOfFolderAndOfBundleStillOpen() throws Exception {
    copyOf("format-1");
    Path fixture = FIXTURES.resolve("format-1").toAbsolutePath();
    try (RunningHost host =
        new RunningHost(directory, "--host", fixture.resolve("host.dl").toString())) {
      assertThat(host.rows("diary", "level(L), entry(E, W), not blank"))
          .isEqualTo("[[7,\"café\",0.1]]");
      assertThat(host.coda("deploy " + fixture.resolve("diary.cob") + " --name again").out())
          .isEqualTo("again: running\n");
      assertThat(host.logOf("again")).isEqualTo("blank diary\n");
      assertThat(host.logOf("diary")).isEqualTo("used diary\n");
    }
  }

  @Test
  void theSecondFormatOfFolderOpensWithTheEventsThatWaitInIt() throws Exception {
    copyOf("format-2");
    try (TestBroker broker = new TestBroker("moquette", directory)) {
      List<String> published = broker.record("coda/events/#");
      try (RunningHost host = new RunningHost(directory, "--mqtt", broker.url())) {
        assertThat(host.rows("valve", "shut(V)")).isEqualTo("[[\"cellar\"]]");
        RunningHost.eventually(
            () -> assertThat(published).containsExactly("coda/events/Shut {\"valve\":\"cellar\"}"));
      }
    }
  }
}
