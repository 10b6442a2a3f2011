package coda.bench;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientAgent;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** A server in a process of its own, with a 512 MB heap, and a client that keeps it busy. */
final class Target implements AutoCloseable {
  private static final String TOKEN = "bench";

  /** The requests a second, and the 99th percentile of their times in milliseconds. */
  record Load(double rate, double p99) {}

  private final Process process;
  private final int port;
  private final Vertx vertx = Vertx.vertx();
  private final HttpClientAgent client =
      vertx.createHttpClient(new PoolOptions().setHttp1MaxSize(64));
  private final AtomicLong sent = new AtomicLong();

  Target(Path directory, String... command) throws IOException {
    this(directory, "", command);
  }

  private Target(Path directory, String javaOptions, String[] command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectError(directory.resolve("err").toFile());
    builder
        .environment()
        .putAll(Map.of("CODA_TOKEN", TOKEN, "JAVA_TOOL_OPTIONS", "-Xmx512m" + javaOptions));
    process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    port =
        Integer.parseInt(requireNonNull(process.inputReader().readLine()).replaceFirst(".*:", ""));
  }

  static Target withoutHistory(Path directory, String... command) throws IOException {
    return new Target(directory, " -Dcoda.history.off=true", command);
  }

  Future<Buffer> send(HttpMethod method, String path, String body) {
    return client
        .request(method, port, "127.0.0.1", path)
        .compose(
            request ->
                request
                    .putHeader("Authorization", "Bearer " + TOKEN)
                    .send(body)
                    .compose(
                        response ->
                            response
                                .body()
                                .compose(
                                    text ->
                                        response.statusCode() < 300
                                            ? Future.succeededFuture(text)
                                            : Future.failedFuture(text.toString()))));
  }

  /** Sends some changes, each with a new value, from clients that each wait for their answer. */
  Load change(int count, int clients) {
    long[] nanos = new long[count];
    AtomicInteger next = new AtomicInteger();
    long start = System.nanoTime();
    List<CompletableFuture<Void>> done =
        Stream.generate(CompletableFuture<Void>::new).limit(clients).toList();
    vertx.runOnContext(run -> done.forEach(each -> drive(nanos, next, each)));
    done.forEach(CompletableFuture::join);
    double seconds = (System.nanoTime() - start) / 1e9;
    Arrays.sort(nanos);
    return new Load(count / seconds, nanos[count * 99 / 100] / 1e6);
  }

  private void drive(long[] nanos, AtomicInteger next, CompletableFuture<Void> done) {
    int number = next.getAndIncrement();
    if (number >= nanos.length) {
      done.complete(null);
      return;
    }
    long start = System.nanoTime();
    send(
            HttpMethod.PATCH,
            "/v1/context",
            "{\"tell\": [\"celsius(" + sent.incrementAndGet() + ".5)\"]}")
        .onFailure(done::completeExceptionally)
        .onSuccess(
            answer -> {
              nanos[number] = System.nanoTime() - start;
              drive(nanos, next, done);
            });
  }

  /** Returns the megabytes that are live in the server's heap. */
  long liveMegabytes() throws IOException {
    Process histogram =
        new ProcessBuilder("jcmd", Long.toString(process.pid()), "GC.class_histogram").start();
    String total =
        histogram.inputReader().lines().filter(line -> line.startsWith("Total")).toList().get(0);
    return Long.parseLong(total.replaceFirst(".* ", "")) >> 20;
  }

  @Override
  public void close() {
    vertx.close().await();
    process.destroy();
    process.onExit().join();
  }
}
