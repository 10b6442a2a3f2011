package coda.host.http;

import static java.util.Objects.requireNonNull;

import coda.context.syntax.Fact;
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
 * Sends the engine's notices as server-sent events. All readers share one backlog, and each has its
 * own position in it, so a stalled one costs next to no memory. A reader that falls too far behind
 * is cut off, so it knows that it has missed some.
 */
final class EventStreams {
  private static final int MAX_STREAMS = 100;
  private static final int MAX_BACKLOG_BYTES = 4 << 20;

  /** A reader's socket is given about this much at a time. */
  private static final int CHUNK_BYTES = 32 << 10;

  private static final long HEARTBEAT_MILLIS = 15_000;

  /** A node of the backlog, which is a linked list. What no reader has yet to pass is garbage. */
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
  private final NotificationQueue notices;

  /** Each open stream, with the last chunk that it has been given. */
  private final Map<HttpServerResponse, Chunk> open = new HashMap<>();

  private Chunk last = new Chunk(Buffer.buffer(), 0);
  private Runnable stopListening = () -> {};

  /** Takes the server's event loop, on which each method must be called. */
  EventStreams(Context loop, NotificationQueue notices) {
    this.loop = loop;
    this.notices = notices;
  }

  void start() {
    loop.owner().setPeriodic(HEARTBEAT_MILLIS, timer -> broadcast(":\n\n"));
  }

  Reply open(HttpServerResponse response) {
    if (open.size() >= MAX_STREAMS) {
      throw new Problem(
          429, "the host has " + Prose.count(MAX_STREAMS, "stream") + " open already");
    }
    if (open.isEmpty()) {
      stopListening = notices.listen(notice -> loop.runOnContext(run -> broadcast(format(notice))));
    }
    open.put(response, last);
    response
        .setChunked(true)
        .setWriteQueueMaxSize(2 * CHUNK_BYTES)
        .putHeader("Content-Type", "text/event-stream")
        .drainHandler(drained -> feed(response))
        .closeHandler(closed -> forget(response));
    response.write(":\n\n");
    return Reply.STREAMED;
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
            (response, given) -> {
              if (before - given.end > MAX_BACKLOG_BYTES) {
                forget(response);
                response.reset();
              } else {
                feed(response);
              }
            });
  }

  private void feed(HttpServerResponse response) {
    for (Chunk given = open.get(response);
        given != null && given.next != null && !response.writeQueueFull();
        given = open.get(response)) {
      open.put(response, given.next);
      response.write(given.next.bytes);
    }
  }

  void endAll() {
    for (HttpServerResponse response : List.copyOf(open.keySet())) {
      forget(response);
      response.end();
    }
  }

  private static String format(Notification notice) {
    if (notice instanceof Notification.Changed changed) {
      Map<Boolean, List<Fact>> facts =
          changed.facts().keySet().stream()
              .collect(
                  Collectors.partitioningBy(fact -> requireNonNull(changed.facts().get(fact))));
      return message(
          "change",
          Json.string("app", changed.app())
              .and(Json.strings("tell", requireNonNull(facts.get(true))))
              .and(Json.strings("retract", requireNonNull(facts.get(false)))));
    } else if (notice instanceof Notification.Emitted emitted) {
      return message(
          "event",
          Json.string("app", emitted.app())
              .and(Json.string("name", emitted.event().name()))
              .and(
                  json -> {
                    json.writeFieldName("fields");
                    json.writeRawValue(emitted.event().json());
                  }));
    } else if (notice instanceof Notification.Printed printed) {
      return message(
          "output", Json.string("app", printed.app()).and(Json.string("text", printed.text())));
    }
    return message("state", ((Notification.Moved) notice).status().json());
  }

  private static String message(String kind, Json.Fields data) {
    return "event: " + kind + "\ndata: " + Json.line(data) + "\n";
  }
}
