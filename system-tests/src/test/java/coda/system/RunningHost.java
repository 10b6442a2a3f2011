package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The packaged host as a process on loopback. It is killed after a few minutes, should a test
 * forget it.
 */
final class RunningHost implements AutoCloseable {

  static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final Path directory;
  final Process process;
  final String url;
  final String token;

  /** What the host has answered. */
  record Answer(int status, String type, String body) {
    JsonObject json() {
      return new JsonObject(body);
    }
  }

  /** Starts a host in a directory, with its data in {@code data} there. */
  RunningHost(Path directory, String... flags) throws IOException {
    this(List.of(), directory, flags);
  }

  /** Takes a command to run it through. */
  RunningHost(List<String> wrapper, Path directory, String... flags) throws IOException {
    this(launch(wrapper, directory, host(flags)), directory);
  }

  private RunningHost(Process process, Path directory) throws IOException {
    this.directory = directory;
    this.process = process;
    String line = process.inputReader().readLine();
    assertThat(line).as(this::log).matches("listening on https?://127\\.0\\.0\\.1:\\d+");
    this.url = line.substring("listening on ".length());
    this.token = Files.readString(directory.resolve("data/token")).strip();
  }

  /** Takes the whole command that starts the jar. */
  static RunningHost startedBy(List<String> jvm, Path directory) throws IOException {
    return new RunningHost(start(jvm, directory, host()), directory);
  }

  private static String[] host(String... flags) {
    return Stream.concat(Stream.of("host", "--port", "0"), Stream.of(flags)).toArray(String[]::new);
  }

  static Process launch(List<String> wrapper, Path directory, String... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(wrapper);
    command.addAll(HostJvm.command(directory));
    return start(command, directory, arguments);
  }

  private static Process start(List<String> jvm, Path directory, String... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(jvm);
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectError(ProcessBuilder.Redirect.appendTo(directory.resolve("log").toFile()));
    builder.environment().keySet().removeIf(name -> name.startsWith("CODA_"));
    Process process = builder.start();
    CompletableFuture.delayedExecutor(4, TimeUnit.MINUTES).execute(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    return process;
  }

  /** Starts a host that must refuse to, and returns what it says. */
  static String refusal(Path directory, String... flags) throws Exception {
    Path log = directory.resolve("log");
    int before = Files.exists(log) ? Files.readString(log).length() : 0;
    Process process = launch(List.of(), directory, host(flags));
    try {
      assertThat(process.inputReader().readLine()).isNull();
      assertThat(process.waitFor()).isEqualTo(2);
      return Files.readString(log).substring(before);
    } finally {
      process.destroyForcibly();
    }
  }

  String readToken() throws IOException {
    return Files.readString(directory.resolve("data/read-token")).strip();
  }

  String log() {
    try {
      return Files.readString(directory.resolve("log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  HttpRequest.Builder request(String method, String path, String bearer, byte[] body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .timeout(Duration.ofMinutes(1))
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
    return bearer == null ? request : request.header("Authorization", "Bearer " + bearer);
  }

  static Answer send(HttpRequest.Builder request) {
    HttpResponse<String> response =
        HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    return new Answer(
        response.statusCode(),
        response.headers().firstValue("Content-Type").orElse(""),
        response.body());
  }

  Answer call(String method, String path, String body) {
    return send(request(method, path, token, body.getBytes(StandardCharsets.UTF_8)));
  }

  Answer get(String path) {
    return call("GET", path, "");
  }

  Answer put(String app, String source) {
    return call("PUT", "/v1/apps/" + app, source);
  }

  void deploy(String app, String source) {
    Answer answer = put(app, source);
    assertThat(answer.status).as(answer.body).isIn(200, 201);
  }

  Answer patch(String verb, String... facts) {
    return call("PATCH", "/v1/context", JsonObject.of(verb, List.of(facts)).encode());
  }

  void tell(String... facts) {
    Answer answer = patch("tell", facts);
    assertThat(answer.status).as(answer.body).isEqualTo(200);
  }

  String rows(String app, String goal) {
    Answer answer = call("POST", "/v1/query", JsonObject.of("goal", goal, "app", app).encode());
    assertThat(answer.status).as(answer.body).isEqualTo(200);
    return answer.json().getJsonArray("rows").encode();
  }

  String state(String app) {
    return get("/v1/apps/" + app).json().getString("state");
  }

  String logOf(String app) {
    return get("/v1/apps/" + app + "/logs").body;
  }

  /** Waits until the link to the broker is up, down or stuck. */
  void awaitLink(String state) throws InterruptedException {
    eventually(
        () ->
            assertThat(get("/health").body())
                .as(this::log)
                .contains("\"state\":\"" + state + "\""));
  }

  /** Runs a client command against this host. */
  Transcript.Result coda(String arguments) {
    return Transcript.run(arguments + " --url " + url, directory);
  }

  /** Waits for an assertion to hold. */
  static void eventually(Runnable assertion) throws InterruptedException {
    for (long start = System.nanoTime();
        System.nanoTime() - start < TimeUnit.SECONDS.toNanos(Long.getLong("coda.patience", 60)); ) {
      try {
        assertion.run();
        return;
      } catch (AssertionError notYet) {
        Thread.sleep(50);
      }
    }
    assertion.run();
  }

  /** Sends SIGTERM, and returns the exit code. */
  int stop() {
    process.toHandle().destroy();
    return process.onExit().join().exitValue();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
