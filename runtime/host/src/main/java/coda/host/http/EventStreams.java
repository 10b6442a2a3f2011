package coda.host.http;

import static java.util.Objects.requireNonNull;

import coda.context.syntax.Fact;
import coda.host.service.Heartbeat;
import coda.host.service.HostService;
import coda.host.service.Notification;
import coda.host.service.NotificationQueue;
import coda.support.Prose;
import coda.vm.json.Json;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Sends the service's notifications as server-sent events. All readers share one backlog, and each
 * has its own position in it, so a stalled reader costs almost no memory. A reader that falls too
 * far behind is disconnected, which tells it that it has missed events.
 */
final class EventStreams {
  private static final int MAX_STREAMS = 100;
  private static final int MAX_BACKLOG_BYTES = 4 << 20;

  /** A reader's socket is given about this much at a time. */
  private static final int CHUNK_BYTES = 32 << 10;

  private static final long HEARTBEAT_MILLIS = 2_000;

  /**
   * A node of the backlog, which is a singly linked list. The garbage collector frees the nodes
   * that all readers have passed.
   */
  private static final class Chunk {
    final Buffer bytes;

    /** The bytes of the whole stream, up to the end of this chunk. */
    final long end;

    @Nullable Chunk next;

    Chunk(Buffer bytes, long end) {
      this.bytes = bytes;
      this.end = end;
    }
  }

  private final Context loop;
  private NotificationQueue notifications;
  private Heartbeat heartbeat;

  /** Each open stream, with the last chunk that it has been given. */
  private final Map<HttpServerResponse, Chunk> open = new HashMap<>();

  private Chunk last = new Chunk(Buffer.buffer(), 0);
  private Runnable stopListening = () -> {};

  /** Takes the server's event loop, on which each method must be called. */
  EventStreams(Context loop, NotificationQueue notifications, Heartbeat heartbeat) {
    this.heartbeat = heartbeat;
    this.loop = loop;
    this.notifications = notifications;
  }

  void start() {
    loop.owner().setPeriodic(HEARTBEAT_MILLIS, timer -> beat());
  }

  /** Sends a comment line, unless the service hangs. Readers notice that by the silence. */
  private void beat() {
    if (!open.isEmpty()) {
      heartbeat.ifAlive(() -> loop.runOnContext(run -> broadcast(":\n\n")));
    }
  }

  Reply open(HttpServerResponse response) {
    if (open.size() >= MAX_STREAMS) {
      throw new Problem(
          429, "the host has " + Prose.count(MAX_STREAMS, "stream") + " open already");
    }
    if (open.isEmpty()) {
      listen();
    }
    open.put(response, last);
    response
        .setChunked(true)
        .setWriteQueueMaxSize(2 * CHUNK_BYTES)
        .putHeader("Content-Type", "text/event-stream")
        .drainHandler(drained -> feed(response))
        .closeHandler(closed -> forget(response));
    response.writeHead();
    beat();
    return Reply.STREAMED;
  }

  private void listen() {
    stopListening =
        notifications.listen(
            notification -> loop.runOnContext(run -> broadcast(format(notification))));
  }

  /** Goes on with the notifications of another service, and tells the readers to read all again. */
  void switchTo(HostService service) {
    notifications = service.notifications;
    heartbeat = service.heartbeat;
    if (!open.isEmpty()) {
      stopListening.run();
      listen();
      signal("reset");
    }
  }

  /** Sends an event that has no data. */
  void signal(String kind) {
    broadcast(message(kind, json -> {}));
  }

  private void forget(HttpServerResponse response) {
    if (open.remove(response) != null && open.isEmpty()) {
      stopListening.run();
    }
  }

  private void broadcast(String message) {
    long before = last.end;
    Buffer bytes = Buffer.buffer(message);
    for (int start = 0; start < bytes.length(); start += CHUNK_BYTES) {
      Buffer part = bytes.slice(start, Math.min(bytes.length(), start + CHUNK_BYTES));
      Chunk chunk = new Chunk(part, last.end + part.length());
      last.next = chunk;
      last = chunk;
    }
    Map.copyOf(open)
        .forEach(
            (response, position) -> {
              if (before - position.end > MAX_BACKLOG_BYTES) {
                forget(response);
                response.reset();
              } else {
                feed(response);
              }
            });
  }

  private void feed(HttpServerResponse response) {
    for (Chunk position = open.get(response);
        position != null && position.next != null && !response.writeQueueFull();
        position = open.get(response)) {
      open.put(response, position.next);
      response.write(position.next.bytes);
    }
  }

  void endAll() {
    for (HttpServerResponse response : List.copyOf(open.keySet())) {
      forget(response);
      response.end();
    }
  }

  private static String format(Notification notification) {
    if (notification instanceof Notification.Changed changed) {
      Map<Boolean, List<Fact>> facts =
          changed.facts().keySet().stream()
              .collect(
                  Collectors.partitioningBy(fact -> requireNonNull(changed.facts().get(fact))));
      return message(
          "change",
          Json.string("app", changed.app())
              .and(Json.strings("tell", requireNonNull(facts.get(true))))
              .and(Json.strings("retract", requireNonNull(facts.get(false)))));
    } else if (notification instanceof Notification.Published published) {
      return message("outputs", ContextJson.ofOutputs(published.outputs()));
    } else if (notification instanceof Notification.Emitted emitted) {
      return message(
          "event",
          Json.string("app", emitted.app())
              .and(Json.string("name", emitted.event().name()))
              .and(
                  json -> {
                    json.writeFieldName("fields");
                    json.writeRawValue(emitted.event().json());
                  }));
    } else if (notification instanceof Notification.Printed printed) {
      return message(
          "output", Json.string("app", printed.app()).and(Json.string("text", printed.text())));
    }
    return message("state", ((Notification.StatusChanged) notification).status().json());
  }

  private static String message(String kind, Json.Fields data) {
    return "event: " + kind + "\ndata: " + Json.line(data) + "\n";
  }
}
