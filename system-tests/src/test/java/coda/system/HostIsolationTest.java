package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of runaway app is stopped and reported, beside one that goes on. */
@Isolated("its host has a tight limit on time, which other tests' load could exceed")
class HostIsolationTest {
  @TempDir static Path directory;
  private static RunningHost host;
  private static int pings;

  @BeforeAll
  static void start() throws Exception {
    host = new RunningHost(directory, "--max-time", "0.3", "--max-memory", "48", "--timeout", "5");
    host.deploy("good", "event Ping = {n : int}  on Ping p -> retract last(_); tell last($p.n)");
  }

  @AfterAll
  static void stop() {
    host.close();
  }

  private static void theOtherAppStillAnswers() {
    assertThat(host.call("POST", "/v1/events/Ping", "{\"n\": " + ++pings + "}").status())
        .isEqualTo(200);
    assertThat(host.rows("good", "last(N)")).isEqualTo("[[" + pings + "]]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "let rec f () = f ()  every 1ms -> f ()",
        "let rec f n = 1 + f n  every 1ms -> ignore (f 0)",
        "let rec f () = println \"flood\"; f ()  every 1ms -> f ()",
        "let rec f n = tell seen($n); f (n + 1)  every 1ms -> f 0",
        "every 1ms -> tell seen($(String.repeat 500000 \"x\" ^ show (Random.int 1000000000)))",
        "let rec f s = f (s ^ s)  every 1ms -> f \"x\"",
        "let rec f xs = f (xs @ xs)  every 1ms -> f [1]",
        "every 1ms -> ignore (String.repeat 2000000000 \"x\")",
        "type t = L | N of (t, t)  let rec f n t = if n = 0 then t else f (n - 1) (N (t, t))  every 1ms -> ignore (f 90 L = f 90 L)",
        "type t = L | N of (t, t)  let rec f n t = if n = 0 then t else f (n - 1) (N (t, t))  event E = {t : t}  every 1ms -> emit E {t = f 90 L}",
        "event E = {}  on E e -> emit E e  every 1ms -> emit E {}",
        "let main () = List.iter (fun i -> tell n($i)) (List.range 0 2000)  every 1ms -> for n(?a) do for n(?b) do for n(?c) do () done done done"
      })
  void aRunawayIsStopped(String app) throws Exception {
    host.deploy("bad", app);
    theOtherAppStillAnswers();
    RunningHost.eventually(() -> assertThat(host.state("bad")).isEqualTo("failed"));
    assertThat(host.get("/v1/apps/bad").json().getString("reason"))
        .contains("stopped, as it keeps going past its limits", "limit");
    assertThat(host.logOf("bad")).contains("stopped").hasSizeLessThan(100_000);
    theOtherAppStillAnswers();
    host.call("DELETE", "/v1/apps/bad", "");
  }

  @Test
  void oneOverrunIsDroppedAndLogged() {
    host.deploy("once", "event Spin = {}  let rec f () = f ()  on Spin _ -> tell spun; f ()");
    host.call("POST", "/v1/events/Spin", "{}");
    assertThat(host.logOf("once")).contains("the limit of");
    assertThat(host.rows("once", "spun")).isEqualTo("[]");
    assertThat(host.state("once")).isEqualTo("running");
  }

  @Test
  void rulesWithoutEndAreRefusedAndSoAreHugeGoals() {
    CompletableFuture<RunningHost.Answer> slow =
        CompletableFuture.supplyAsync(
            () ->
                host.put("counter", "context { n(0).  n(Y) :- n(X), Y = X + 1. }  on n(-1) -> ()"));
    theOtherAppStillAnswers();
    assertThat(slow.join().status()).isEqualTo(422);
    host.tell(IntStream.range(0, 1000).mapToObj(i -> "m(" + i + ")").toArray(String[]::new));
    assertThat(
            host.call(
                    "POST",
                    "/v1/query",
                    "{\"goal\": \"m(A), m(B), m(C), m(D), A + B + C + D < 0\"}")
                .status())
        .isEqualTo(422);
    theOtherAppStillAnswers();
  }
}
