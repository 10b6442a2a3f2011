package coda.system;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.io.File;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the example in apps/flags against this build's classes, and runs it as a process. */
class FlagServiceTest {
  private static final Path FLAGS = Commands.ROOT.resolve("apps/flags");
  private static final Path SOURCE = FLAGS.resolve("src/main/java/FlagService.java");

  @TempDir Path folder;
  private String url;

  @Test
  void itNamesNoInternalPackage() throws Exception {
    assertThat(Files.readString(SOURCE))
        .doesNotContainPattern("coda\\.(?!vm\\.[A-Z]|context\\.[A-Z])[a-z]+\\.")
        .doesNotContain("Internals");
  }

  @Test
  void itRollsOutAndReloadsWithoutAFailedRequest() throws Exception {
    Process service = start();
    try {
      url = service.inputReader().readLine();
      assertThat(url).startsWith("http://127.0.0.1:");
      assertThat(flags("user=ada&plan=pro&country=fr").encode())
          .isEqualTo("{\"newCheckout\":true,\"currency\":\"EUR\",\"maxProjects\":50}");
      assertThat(send("GET", "/flags?plan=gold").status()).isEqualTo(400);

      Set<Integer> early = usersOfTheNewCheckout();
      assertThat(send("PUT", "/rollout/60").status()).isEqualTo(204);
      assertThat(early).isNotEmpty();
      assertThat(usersOfTheNewCheckout()).containsAll(early).hasSizeGreaterThan(early.size());

      assertThat(reloadUnderLoad("| plan(team) -> 500", "")).isEqualTo(422);
      assertThat(flags("plan=team").getInteger("maxProjects")).isEqualTo(500);
      assertThat(reloadUnderLoad("-> 500", "-> 900")).isEqualTo(204);
      assertThat(flags("plan=team").getInteger("maxProjects")).isEqualTo(900);
    } finally {
      service.destroyForcibly().waitFor();
    }
  }

  private Process start() throws Exception {
    for (String file : List.of("flags.coda", "shop.dl")) {
      Files.copy(FLAGS.resolve(file), folder.resolve(file));
    }
    String classes = System.getProperty("java.class.path") + File.pathSeparator + folder;
    String[] javac = {"-proc:none", "-cp", classes, "-d", folder.toString(), SOURCE.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, javac)).isZero();
    return new ProcessBuilder(
            Commands.JAVA,
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            classes,
            "FlagService",
            "0")
        .directory(folder.toFile())
        .redirectError(folder.resolve("log").toFile())
        .start();
  }

  private Set<Integer> usersOfTheNewCheckout() {
    return IntStream.range(0, 15)
        .filter(user -> flags("plan=free&user=u" + user).getBoolean("newCheckout"))
        .boxed()
        .collect(toSet());
  }

  /** Edits the app, and asks for flags until the reload has been answered. Returns its status. */
  private int reloadUnderLoad(String old, String edited) throws Exception {
    String source = Files.readString(FLAGS.resolve("flags.coda"));
    Files.writeString(folder.resolve("flags.coda"), source.replace(old, edited));
    var reload = CompletableFuture.supplyAsync(() -> send("POST", "/reload").status());
    do {
      assertThat(flags("plan=team").getInteger("maxProjects")).isIn(500, 900);
    } while (!reload.isDone());
    return reload.join();
  }

  private JsonObject flags(String query) {
    RunningHost.Answer answer = send("GET", "/flags?" + query);
    assertThat(answer.status()).as(answer.body()).isEqualTo(200);
    return answer.json();
  }

  private RunningHost.Answer send(String method, String path) {
    return RunningHost.send(
        HttpRequest.newBuilder(URI.create(url + path))
            .method(method, HttpRequest.BodyPublishers.noBody()));
  }
}
