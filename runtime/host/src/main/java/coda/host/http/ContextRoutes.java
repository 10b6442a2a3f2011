package coda.host.http;

import coda.context.Source;
import coda.context.host.FactChange;
import coda.context.host.Query;
import coda.host.service.HostControls;
import coda.host.service.HostService;
import coda.support.Prose;
import coda.vm.json.FactJson;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import coda.vm.json.ResultJson;
import io.vertx.core.http.HttpMethod;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The requests that read, question and change the context. */
final class ContextRoutes {
  /**
   * The longest goal that a request may have. Checking and planning a goal take quadratic time, and
   * no budget limits them.
   */
  private static final int MAX_GOAL = 4096;

  private final HostService service;
  private final HostControls controls;

  ContextRoutes(HostService service, HostControls controls) {
    this.controls = controls;
    this.service = service;
  }

  List<Route> all() {
    return List.of(
        Route.get(
            "/v1/context",
            call ->
                service
                    .facts(appOf(call))
                    .thenApply(facts -> Reply.json(json -> ContextJson.of(facts).write(json))),
            "app"),
        Route.get(
            "/v1/derived",
            call ->
                service
                    .derived(appOf(call))
                    .thenApply(derived -> Reply.json(ContextJson.ofDerived(derived))),
            "app"),
        Route.get(
            "/v1/outputs",
            call -> service.outputs().thenApply(all -> Reply.json(ContextJson.ofOutputs(all)))),
        Route.send(HttpMethod.PATCH, "/v1/context", Authenticator.Access.FULL, this::change),
        Route.get(
            "/v1/events",
            call -> service.agenda.events().thenApply(all -> Reply.json(EventJson.of(all)))),
        Route.send(HttpMethod.POST, "/v1/events/:name", Authenticator.Access.FULL, this::emit),
        Route.send(HttpMethod.POST, "/v1/query", Authenticator.Access.READ, this::query),
        Route.send(HttpMethod.POST, "/v1/explain", Authenticator.Access.READ, this::explain));
  }

  static @Nullable String appOf(ApiRequest call) {
    return call.parameter("app", ".+", "the name of an app").orElse(null);
  }

  private CompletableFuture<Reply> change(ApiRequest call) {
    JsonValue body = call.object().allowing("tell", "retract", "app");
    FactChange batch = FactJson.change(body);
    return controls
        .change(body.string("app").orElse(null), batch)
        .thenApply(
            warnings -> Reply.json(warnings.isEmpty() ? json -> {} : AppRoutes.warnings(warnings)));
  }

  private CompletableFuture<Reply> emit(ApiRequest call) {
    return controls
        .emit(call.name(), call.object())
        .thenApply(apps -> Reply.json(Json.number("apps", apps)));
  }

  private CompletableFuture<Reply> query(ApiRequest call) {
    JsonValue body = call.object().allowing("goal", "parameters", "strict", "app");
    Query query = goalOf(body);
    return service
        .answer(query, body.string("app").orElse(null), body.flag("strict"))
        .thenApply(rows -> Reply.json(ResultJson.answers(query, rows)));
  }

  private CompletableFuture<Reply> explain(ApiRequest call) {
    JsonValue body = call.object().allowing("goal", "parameters", "strict", "app");
    Query query = goalOf(body);
    return service
        .explain(query, body.string("app").orElse(null), body.flag("strict"))
        .thenApply(
            why ->
                Reply.json(
                    ResultJson.explanation(query, why).and(Json.string("text", why.render()))));
  }

  private static Query goalOf(JsonValue body) {
    String goal = body.required("goal").string();
    if (goal.length() > MAX_GOAL) {
      throw new Problem(
          413, "the goal is longer than the limit of " + Prose.count(MAX_GOAL, "character"));
    }
    return Query.parse(new Source("<goal>", goal), FactJson.parameters(body));
  }
}
