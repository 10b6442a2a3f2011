package coda.host.http;

import coda.context.Source;
import coda.host.service.CallService;
import coda.vm.json.FactJson;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import coda.vm.runtime.JsonCall;
import io.vertx.core.http.HttpMethod;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The request that calls a function of an app. */
final class CallRoutes {
  private final CallService calls;

  CallRoutes(CallService calls) {
    this.calls = calls;
  }

  List<Route> all() {
    return List.of(
        Route.send(
            HttpMethod.POST,
            "/v1/apps/:name/calls/:function",
            Authenticator.Access.READ,
            this::call));
  }

  private CompletableFuture<Reply> call(ApiRequest request) {
    JsonValue body =
        (request.body.length == 0 ? JsonValue.object(new Source("<body>", "{}")) : request.object())
            .allowing("argument", "facts", "explain");
    JsonCall call =
        new JsonCall(
            Optional.ofNullable(body.fields().get("argument")),
            body.items("facts").stream().map(FactJson::fact).toList(),
            body.field("explain").map(CallRoutes::bool).orElse(false),
            body.span());
    return calls
        .call(
            request.name(),
            request.pathParameter("function"),
            call,
            request.access == Authenticator.Access.FULL)
        .thenApply(result -> Reply.text("application/json", Json.line(result.json())));
  }

  private static boolean bool(JsonValue json) {
    if (json.content() instanceof Boolean value) {
      return value;
    }
    throw json.refuse("expected true or false", "write one, with no quotes");
  }
}
