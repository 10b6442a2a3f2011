package coda.host.http;

import coda.vm.json.Json;
import io.vertx.core.http.HttpServerResponse;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * An answer that is no error. Its text is made only when it is sent, and so not on the service's
 * thread.
 */
record Reply(int status, String type, Supplier<String> text, Map<String, String> headers) {
  /** The handler has taken over the response. */
  static final Reply STREAMED = text("", "");

  static final Reply NO_CONTENT = new Reply(204, "", () -> "", Map.of());

  static Reply json(Json.Fields fields) {
    return json(200, fields);
  }

  static Reply json(int status, Json.Fields fields) {
    return new Reply(status, "application/json", () -> Json.line(fields), Map.of());
  }

  static Reply text(String type, String text) {
    return new Reply(200, type, () -> text, Map.of());
  }

  Reply with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Reply(status, type, text, more);
  }

  void send(HttpServerResponse response) {
    headers.forEach(response::putHeader);
    if (!type.isEmpty()) {
      response.putHeader("Content-Type", type);
    }
    response.setStatusCode(status).end(text.get());
  }
}
