package coda.host.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Source;
import coda.host.service.TestService;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebhookSenderTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String APP =
      """
      event Go = {to : string, text : string}  event Notify = {to : string, text : string}  event Shut = {}
      on Go g -> emit Notify {to = g.to, text = g.text}; emit Shut {}
      """;

  private record Retry(Duration delay, Runnable task) {}

  @TempDir Path data;
  private HttpServer server;
  private final BlockingQueue<String> requests = new LinkedBlockingQueue<>();
  private final Queue<Integer> statuses = new ConcurrentLinkedQueue<>();
  private final BlockingQueue<Retry> retries = new LinkedBlockingQueue<>();
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final List<String> others = new CopyOnWriteArrayList<>();
  private WebhookSender sender;
  private boolean observes;
  private volatile Duration skipped = Duration.ZERO;

  @BeforeEach
  void listen() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(
              exchange.getRequestURI()
                  + " "
                  + exchange.getRequestHeaders().getFirst("Title")
                  + " "
                  + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          exchange.sendResponseHeaders(statuses.isEmpty() ? 204 : statuses.remove(), -1);
          exchange.close();
        });
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private TestService start(String entry) {
    String base = "http://localhost:" + server.getAddress().getPort();
    Webhook hook =
        WebhookFile.read(
                new Source("hooks.json", "{\"Notify\": " + entry + "}"),
                Map.of("BASE", base, "KEY", "s3cret"))
            .get(0);
    TestService host = new TestService(data, "");
    host.engine.outbox.publishTo(
        event -> CompletableFuture.completedFuture(others.add(event.event())));
    sender =
        new WebhookSender(
            hook,
            host.engine.outbox,
            new WebhookSender.Setup(
                CLIENT,
                () -> Instant.now().plus(skipped),
                (delay, task) -> retries.add(new Retry(delay, task)),
                host.engine.drops,
                log::add));
    if (observes) {
      host.engine.observeOnly();
    }
    return host.start();
  }

  private static <T> T next(BlockingQueue<T> queue) throws InterruptedException {
    return queue.poll(1, TimeUnit.MINUTES);
  }

  private static void go(TestService host, String to, String text) {
    host.emit("Go", "{\"to\": \"%s\", \"text\": \"%s\"}".formatted(to, text));
  }

  @Test
  void textStaysText() throws Exception {
    try (TestService host =
        start(
            """
            {"url": "${BASE}/${KEY}/{to}?m={text}", "headers": {"Title": "{text}"}, "body": {"m": ["<{text}>"]}}""")) {
      host.deploy("app", APP);
      go(host, "..", "lost");
      go(host, "a/b?c", "\\\"&x=\\r\\n${KEY}");
      assertThat(next(requests))
          .isEqualTo(
              "/s3cret/a%2Fb%3Fc?m=%22%26x%3D%0D%0A%24%7BKEY%7D =?UTF-8?B?IiZ4PQ0KJHtLRVl9?= {\"m\":[\"<\\\"&x=\\r\\n${KEY}>\"]}");
      assertThat(host.console()).contains("cannot be a part of a path");
    }
  }

  @Test
  void aWebhookThatIsDownKeepsItsEventsAndHoldsUpNoOthers() throws Exception {
    String entry = "{\"url\": \"${BASE}/${KEY}\", \"body\": \"{text}\"}";
    statuses.addAll(List.of(503, 401));
    try (TestService host = start(entry)) {
      host.deploy("app", APP);
      go(host, "ada", "first");
      go(host, "ada", "second");
      next(retries).task.run();
      assertThat(next(retries).delay).hasSeconds(2);
      TestService.eventually(() -> assertThat(host.engine.outbox.waiting()).isEqualTo(2));
      assertThat(others).containsExactly("Shut", "Shut");
      assertThat(sender.unpublished()).isEqualTo(2);
      assertThat(String.join("", log)).contains("401; check the token").doesNotContain("s3cret");
    }
    requests.clear();
    try (TestService host = new TestService(data, "").start()) {
      assertThat(host.engine.outbox.stranded()).isEqualTo(2);
    }
    try (TestService host = start(entry)) {
      TestService.eventually(() -> assertThat(host.engine.outbox.waiting()).isZero());
      assertThat(requests).containsExactly("/s3cret null first", "/s3cret null second");
    }
  }

  @Test
  void whatIsRefusedOrTooOldIsDroppedAloud() throws Exception {
    statuses.addAll(List.of(400, 302));
    try (TestService host = start("{\"url\": \"${BASE}\", \"max_age\": \"1h\"}")) {
      host.deploy("app", APP);
      go(host, "ada", "refused");
      go(host, "ada", "late");
      Retry retry = next(retries);
      skipped = Duration.ofHours(2);
      retry.task.run();
      assertThat(host.console()).contains("refuses it with the status 400", "its max_age of 1h");
      assertThat(requests).hasSize(2).last().isEqualTo("/ null {\"text\":\"late\",\"to\":\"ada\"}");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {"A": "http://{to}/s3cret"}                                   | 1:7: error: an event may not choose the server
      {"A": "http://s3cret{to}"}                                    | 1:7: error: an event may not choose the server
      {"A": "ftp://a/s3cret"}                                       | 1:7: error: this is not a URL
      {"A": "http://u:s3cret@a/"}                                   | 1:7: error: a user in a URL is not sent
      {"A": "http://a/s3cret/${KEY}"}                               | 1:7: error: the environment has no KEY
      {"A": {"url": "http://a/s3cret", "headers": {"Host": "b"}}}   | 1:54: error: a header of this name cannot be set
      {"A": {"url": "http://a/s3cret", "metod": "PUT"}}             | 1:43: error: there is no field metod here
      {"A": {"url": "http://a", "headers": {"Authorization": "é s3cret"}}} | 1:56: error: credentials must be in ASCII
      {"url": "http://a/s3cret"}                                    | 1:9: error: each field of this file is named after an event
      {"A": s3cret}                                                 | 1:
      """)
  void aMistakeInTheFileShowsNoSecret(String json, String error) {
    assertThatThrownBy(() -> WebhookFile.read(new Source("hooks.json", json), Map.of()))
        .hasMessageStartingWith("hooks.json:" + error)
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void anObservingHostNeitherSendsNorStores() throws Exception {
    String entry = "\"${BASE}\"";
    statuses.add(503);
    try (TestService host = start(entry)) {
      host.deploy("app", APP);
      go(host, "ada", "earlier");
      next(retries);
    }
    requests.clear();
    observes = true;
    try (TestService host = start(entry)) {
      TestService.eventually(() -> assertThat(host.states()).containsExactly("app RUNNING"));
      go(host, "ada", "observed");
      assertThat(host.console()).contains("app would publish Notify");
      assertThat(sender.unpublished()).isEqualTo(1);
    }
    assertThat(requests).isEmpty();
  }
}
