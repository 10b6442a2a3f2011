package coda.host.http;

import static java.util.Objects.requireNonNull;

import coda.context.support.Prose;
import coda.context.syntax.Fact;
import coda.host.engine.Notice;
import coda.host.engine.Notices;
import coda.vm.json.Json;
import io.vertx.core.Context;
import io.vertx.core.http.HttpServerResponse;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Sends the engine's notices as server-sent events. A reader that falls behind is cut off, so it
 * knows that it has missed some.
 */
final class Streams {
  private static final int MAX_STREAMS = 100;
  private static final int MAX_UNSENT_BYTES = 4 << 20;
  private static final long HEARTBEAT_MILLIS = 15_000;

  private final Context loop;
  private final Notices notices;
  private final Set<HttpServerResponse> open = new HashSet<>();
  private Runnable stopListening = () -> {};

  /** Takes the server's event loop, on which each method must be called. */
  Streams(Context loop, Notices notices) {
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
    open.add(response);
    response
        .setChunked(true)
        .setWriteQueueMaxSize(MAX_UNSENT_BYTES)
        .putHeader("Content-Type", "text/event-stream")
        .closeHandler(closed -> forget(response));
    response.write(":\n\n");
    return Reply.STREAMED;
  }

  private void forget(HttpServerResponse response) {
    if (open.remove(response) && open.isEmpty()) {
      stopListening.run();
    }
  }

  private void broadcast(String message) {
    for (HttpServerResponse response : List.copyOf(open)) {
      if (response.writeQueueFull()) {
        forget(response);
        response.reset();
      } else {
        response.write(message);
      }
    }
  }

  void endAll() {
    for (HttpServerResponse response : List.copyOf(open)) {
      forget(response);
      response.end();
    }
  }

  private static String format(Notice notice) {
    if (notice instanceof Notice.Changed changed) {
      Map<Boolean, List<Fact>> facts =
          changed.facts().keySet().stream()
              .collect(
                  Collectors.partitioningBy(fact -> requireNonNull(changed.facts().get(fact))));
      return message(
          "change",
          Json.string("app", changed.app())
              .and(Json.strings("tell", requireNonNull(facts.get(true))))
              .and(Json.strings("retract", requireNonNull(facts.get(false)))));
    } else if (notice instanceof Notice.Emitted emitted) {
      return message(
          "event",
          Json.string("app", emitted.app())
              .and(Json.string("name", emitted.event().name()))
              .and(
                  json -> {
                    json.writeFieldName("fields");
                    json.writeRawValue(emitted.event().json());
                  }));
    } else if (notice instanceof Notice.Printed printed) {
      return message(
          "output", Json.string("app", printed.app()).and(Json.string("text", printed.text())));
    }
    return message("state", ((Notice.Moved) notice).status().json());
  }

  private static String message(String kind, Json.Fields data) {
    return "event: " + kind + "\ndata: " + Json.line(data) + "\n";
  }
}
