package coda.host.homeassistant;

import coda.context.Source;
import coda.support.Prose;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One connection to Home Assistant's WebSocket API. It logs in, numbers the commands, and gives
 * each answer to whoever asked.
 *
 * <p>It uses the JDK's client, which has the system look names up: {@code homeassistant.local} is
 * unknown to Netty's resolver. All calls and callbacks are on one thread, the loop.
 */
final class ApiConnection {
  /** The first release that has {@code config/entity_registry/list_for_display}. */
  private static final int OLDEST_YEAR = 2023;

  private static final int OLDEST_MONTH = 3;

  private static final Pattern VERSION = Pattern.compile("(\\d{1,4})\\.(\\d{1,3})");
  private static final int MAX_MESSAGE_MEGABYTES = 64;
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

  /** Home Assistant has understood a command, and has not carried it out. */
  static final class CommandFailure extends RuntimeException {
    CommandFailure(String message) {
      super(message);
    }
  }

  /** Completes when commands may be sent. */
  final CompletableFuture<ApiConnection> loggedIn = new CompletableFuture<>();

  /** Completes with the reason for which the connection has ended. */
  final CompletableFuture<ApiException> closed = new CompletableFuture<>();

  private final Endpoint endpoint;
  private final Executor loop;
  private final Map<Long, CompletableFuture<JsonValue>> unanswered = new HashMap<>();
  private final Map<Long, Consumer<JsonValue>> subscriptions = new HashMap<>();
  private final CompletableFuture<WebSocket> socket = new CompletableFuture<>();

  /** A WebSocket sends one message at a time, so each is chained to the last. */
  private CompletableFuture<WebSocket> lastSent = socket;

  private CompletableFuture<?> pause = CompletableFuture.completedFuture(null);
  private long lastId;
  private long messagesReceived;

  /** Starts connecting. */
  ApiConnection(HttpClient client, Endpoint endpoint, Executor loop) {
    this.endpoint = endpoint;
    this.loop = loop;
    try {
      closeOnFailure(
          client
              .newWebSocketBuilder()
              .connectTimeout(CONNECT_TIMEOUT)
              .buildAsync(endpoint.webSocket(), new Receiver()));
    } catch (UnknownHostException | URISyntaxException e) {
      closeOnFailure(CompletableFuture.failedFuture(e));
    }
  }

  /** Sends a command. The result fails with {@link CommandFailure} or {@link ApiException}. */
  CompletableFuture<JsonValue> request(String type, Json.Fields arguments) {
    if (closed.isDone()) {
      return CompletableFuture.failedFuture(closed.join());
    }
    CompletableFuture<JsonValue> answer = new CompletableFuture<>();
    unanswered.put(++lastId, answer);
    send(Json.number("id", lastId).and(Json.string("type", type)).and(arguments));
    return answer;
  }

  CompletableFuture<JsonValue> request(String type) {
    return request(type, json -> {});
  }

  /** Sends a command that is answered by events, for as long as the connection lasts. */
  CompletableFuture<?> trySubscribe(
      String type, Json.Fields arguments, Consumer<JsonValue> listener) {
    subscriptions.put(lastId + 1, listener);
    return request(type, arguments);
  }

  /** Subscribes, and ends the connection if that is refused. */
  void subscribe(String type, Json.Fields arguments, Consumer<JsonValue> listener) {
    closeOnFailure(trySubscribe(type, arguments, listener));
  }

  /** Reads no further message until some work is done. */
  void pauseUntil(CompletableFuture<?> work) {
    pause = work;
  }

  boolean isPaused() {
    return !pause.isDone();
  }

  long messagesReceived() {
    return messagesReceived;
  }

  /** Ends the connection if some work fails that it is of no use without. */
  void closeOnFailure(CompletableFuture<?> work) {
    var unused =
        work.whenComplete(
            (result, failure) -> {
              if (failure != null) {
                loop.execute(() -> close(ApiException.of(failure)));
              }
            });
  }

  void close(ApiException reason) {
    if (closed.complete(reason)) {
      var unused = socket.thenAccept(WebSocket::abort);
      loggedIn.completeExceptionally(reason);
      List.copyOf(unanswered.values()).forEach(answer -> answer.completeExceptionally(reason));
      unanswered.clear();
    }
  }

  private void send(Json.Fields message) {
    String text = Json.line(message).strip();
    lastSent = lastSent.thenCompose(open -> open.sendText(text, true));
    closeOnFailure(lastSent);
  }

  private void receive(String text) {
    if (closed.isDone()) {
      return;
    }
    messagesReceived++;
    try {
      dispatch(JsonValue.object(new Source("Home Assistant", text)));
    } catch (RuntimeException e) {
      close(ApiException.of(e));
    }
  }

  private void dispatch(JsonValue message) {
    switch (message.required("type").string()) {
      case "auth_required" -> {
        checkVersion(message.string("ha_version").orElse(""));
        send(Json.string("type", "auth").and(Json.string("access_token", endpoint.token())));
      }
      case "auth_ok" -> loggedIn.complete(this);
      // Home Assistant may ban an address for repeated failures, so this one is final.
      case "auth_invalid" ->
          throw new ApiException(
              "Home Assistant refuses the token", Endpoint.HOW_TO_GET_A_TOKEN, true);
      case "result", "pong" -> answer(message);
      case "event" ->
          subscriptions
              .getOrDefault(message.required("id").whole(), event -> {})
              .accept(message.required("event"));
      default -> {
        // A later version may have more to say.
      }
    }
  }

  private void answer(JsonValue message) {
    CompletableFuture<JsonValue> answer = unanswered.remove(message.required("id").whole());
    if (answer == null) {
      return;
    }
    Optional<JsonValue> error = message.field("error");
    if (error.isPresent()) {
      String reason = endpoint.redact(error.get().string("message").orElse("no reason is given"));
      answer.completeExceptionally(new CommandFailure(Prose.shortened(reason, 200)));
    } else {
      answer.complete(message.field("result").orElse(message));
    }
  }

  private static void checkVersion(String version) {
    Matcher parts = VERSION.matcher(version);
    if (!parts.lookingAt()) {
      throw ApiException.notHomeAssistant("it names no version");
    }
    int year = Integer.parseInt(parts.group(1));
    int month = Integer.parseInt(parts.group(2));
    if (year < OLDEST_YEAR || (year == OLDEST_YEAR && month < OLDEST_MONTH)) {
      throw new ApiException(
          "Home Assistant " + parts.group() + " is too old",
          "update it to " + OLDEST_YEAR + "." + OLDEST_MONTH + " or later");
    }
  }

  /** Joins the parts of each message. It reads the next when the loop has handled the last. */
  private final class Receiver implements WebSocket.Listener {
    private StringBuilder parts = new StringBuilder();

    @Override
    public void onOpen(WebSocket open) {
      socket.complete(open);
      open.request(1);
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket open, CharSequence part, boolean isLast) {
      parts.append(part);
      if (parts.length() > MAX_MESSAGE_MEGABYTES << 20) {
        end(
            new ApiException(
                "a message is larger than the limit of " + MAX_MESSAGE_MEGABYTES + " MB",
                "disable the entities with the largest attributes"));
      } else if (isLast) {
        String text = parts.toString();
        parts = new StringBuilder();
        loop.execute(
            () -> {
              receive(text);
              var unused = pause.thenRun(() -> open.request(1));
            });
      } else {
        open.request(1);
      }
      return null;
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket open, int status, String reason) {
      end(ApiException.lost("Home Assistant has closed the connection"));
      return null;
    }

    @Override
    public void onError(WebSocket open, Throwable error) {
      end(ApiException.lost("the connection is lost"));
    }

    private void end(ApiException reason) {
      loop.execute(() -> close(reason));
    }
  }
}
