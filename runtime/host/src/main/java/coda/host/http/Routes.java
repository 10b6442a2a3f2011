package coda.host.http;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.analysis.EvolutionGraph;
import coda.analysis.Verdict;
import coda.analysis.graph.GraphDot;
import coda.analysis.graph.GraphJson;
import coda.analysis.graph.GraphSvg;
import coda.context.Diagnostic;
import coda.context.Source;
import coda.context.host.FactChange;
import coda.context.host.Query;
import coda.host.service.AppStatus;
import coda.host.service.HostService;
import coda.support.Prose;
import coda.support.text.Cursor;
import coda.support.text.Durations;
import coda.vm.bundle.Bundle;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import coda.vm.json.ResultJson;
import io.vertx.core.http.HttpMethod;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What each request of the API does. {@code openapi.json} describes the same table, and a test
 * holds them together.
 */
final class Routes {
  private static final int SMALL_BODY = 1 << 20;

  /**
   * The longest goal that a request may have. Checking and planning a goal take quadratic time, and
   * no budget limits them.
   */
  private static final int MAX_GOAL = 4096;

  private static final int MAX_NODES = 10_000;
  private static final int MAX_NODES_TO_REDUCE = 100_000;
  private static final int MAX_PREDICATES = 200;
  private static final String PLAIN = "text/plain; charset=utf-8";

  /** One request, who may make it, and the limit on its body. */
  record Route(
      HttpMethod method,
      String path,
      Authenticator.Access access,
      int maxBody,
      List<String> parameters,
      Function<ApiRequest, CompletableFuture<Reply>> handler) {}

  private final HostService service;
  private final Health health;
  private final EventStreams streams;
  private final Metrics metrics;

  Routes(HostService service, Health health, EventStreams streams, Metrics metrics) {
    this.health = health;
    this.service = service;
    this.streams = streams;
    this.metrics = metrics;
  }

  List<Route> all() {
    Reply description = Reply.text("application/json", resource("openapi.json"));
    return List.of(
        new Route(
            HttpMethod.GET,
            "/health",
            Authenticator.Access.ANYONE,
            0,
            List.of(),
            call -> now(health.summary())),
        new Route(
            HttpMethod.HEAD,
            "/health",
            Authenticator.Access.ANYONE,
            0,
            List.of(),
            call -> now(health.summary())),
        get("/metrics", call -> now(Reply.text(Metrics.TYPE, metrics.scrape()))),
        get("/v1/openapi.json", call -> now(description)),
        get("/v1/status", call -> health.details()),
        get("/v1/stream", call -> now(streams.open(call.response()))),
        get("/v1/apps", call -> service.apps().thenApply(Routes::list)),
        get(
            "/v1/apps/:name",
            call -> service.app(call.name()).thenApply(status -> Reply.json(status.json()))),
        get("/v1/apps/:name/logs", this::logs, "since"),
        get("/v1/apps/:name/graph", this::graph, "format", "max_nodes", "facts"),
        get(
            "/v1/context",
            call ->
                service
                    .facts(appOf(call))
                    .thenApply(facts -> Reply.json(json -> ContextJson.of(facts).write(json))),
            "app"),
        get(
            "/v1/derived",
            call ->
                service
                    .derived(appOf(call))
                    .thenApply(derived -> Reply.json(ContextJson.ofDerived(derived))),
            "app"),
        get(
            "/v1/outputs",
            call -> service.outputs().thenApply(all -> Reply.json(ContextJson.ofOutputs(all)))),
        get("/v1/access", this::access),
        send(HttpMethod.POST, "/v1/clock", Authenticator.Access.FULL, this::advance),
        new Route(
            HttpMethod.PUT,
            "/v1/apps/:name",
            Authenticator.Access.FULL,
            Bundle.MAX_BYTES,
            List.of("dry_run", "fresh"),
            this::deploy),
        send(
            HttpMethod.DELETE,
            "/v1/apps/:name",
            Authenticator.Access.FULL,
            call -> service.undeploy(call.name()).thenApply(name -> Reply.NO_CONTENT)),
        send(HttpMethod.PATCH, "/v1/context", Authenticator.Access.FULL, this::change),
        send(HttpMethod.POST, "/v1/events/:name", Authenticator.Access.FULL, this::emit),
        send(HttpMethod.POST, "/v1/query", Authenticator.Access.READ, this::query),
        send(HttpMethod.POST, "/v1/explain", Authenticator.Access.READ, this::explain));
  }

  private static Route get(
      String path, Function<ApiRequest, CompletableFuture<Reply>> handler, String... parameters) {
    return new Route(
        HttpMethod.GET, path, Authenticator.Access.READ, 0, List.of(parameters), handler);
  }

  private static Route send(
      HttpMethod method,
      String path,
      Authenticator.Access access,
      Function<ApiRequest, CompletableFuture<Reply>> handler) {
    return new Route(method, path, access, SMALL_BODY, List.of(), handler);
  }

  private static CompletableFuture<Reply> now(Reply reply) {
    return CompletableFuture.completedFuture(reply);
  }

  static String resource(String name) {
    try (InputStream in = requireNonNull(Routes.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Reply list(List<AppStatus> apps) {
    return new Reply(
        200,
        "application/json",
        () ->
            apps.stream()
                .map(app -> Json.line(app.json()).strip())
                .collect(joining(",", "[", "]\n")),
        Map.of());
  }

  private CompletableFuture<Reply> deploy(ApiRequest call) {
    Set<HostService.DeployOption> options = EnumSet.noneOf(HostService.DeployOption.class);
    if (call.flag("dry_run")) {
      options.add(HostService.DeployOption.DRY_RUN);
    }
    if (call.flag("fresh")) {
      options.add(HostService.DeployOption.FRESH);
    }
    if (call.body.length == 0) {
      throw new Problem(400, "the body is empty; send a bundle, or one source file as text/plain");
    }
    boolean isBundle =
        Bundle.hasMagic(call.body)
            || call.header("Content-Type").startsWith("application/octet-stream");
    return service
        .deploy(call.name(), call.body, isBundle, options)
        .thenApply(
            outcome -> {
              AppStatus status = outcome.status();
              if (!outcome.verdict().isViable()) {
                throw Problem.of(outcome.verdict());
              }
              return status == null
                  ? Reply.json(json(outcome.verdict()))
                  : Reply.json(
                          outcome.replaced() ? 200 : 201,
                          status.json().and(warnings(outcome.verdict().warnings())))
                      .with("Location", "/v1/apps/" + status.name());
            });
  }

  static Json.Fields json(Verdict verdict) {
    return ResultJson.of(verdict)
        .and(warnings(verdict.warnings()))
        .and(Json.string("text", verdict.render()));
  }

  private static Json.Fields warnings(List<Diagnostic> warnings) {
    return Json.objects(
        "warnings",
        warnings.stream()
            .map(warning -> ResultJson.of(warning).and(Json.string("text", warning.render())))
            .toList());
  }

  private CompletableFuture<Reply> logs(ApiRequest call) {
    long since =
        call.parameter("since", "\\d{1,18}", "a position that the header Coda-Log-End has given")
            .map(Long::valueOf)
            .orElse(0L);
    return service
        .log(call.name(), since)
        .thenApply(
            part -> Reply.text(PLAIN, part.text()).with("Coda-Log-End", Long.toString(part.end())));
  }

  private CompletableFuture<Reply> graph(ApiRequest call) {
    String format = call.parameter("format", "json|svg|dot", "json, svg or dot").orElse("json");
    int maxNodes =
        call.parameter("max_nodes", "[1-9]\\d{0,3}|" + MAX_NODES, "a number from 1 to " + MAX_NODES)
            .map(Integer::valueOf)
            .orElse(MAX_NODES);
    Optional<Set<String>> picked =
        call.parameter("facts", ".*", "names of predicates, with commas between")
            .map(names -> Set.copyOf(List.of(names.split(","))));
    return service.graph(
        call.name(),
        picked.isPresent() ? MAX_NODES_TO_REDUCE : maxNodes,
        whole -> {
          EvolutionGraph graph = picked.map(whole::reducedTo).orElse(whole);
          if (graph.nodes().size() > maxNodes + 1) {
            throw new Problem(
                422,
                "these facts make more than the limit of "
                    + Prose.count(maxNodes, "node")
                    + "; pick fewer");
          }
          return draw(graph, format)
              .with(
                  "Coda-Contexts",
                  Long.toString(whole.nodes().stream().filter(node -> !node.failure()).count()))
              .with(
                  "Coda-Predicates",
                  whole.varying().stream()
                      .limit(MAX_PREDICATES)
                      .map(name -> URLEncoder.encode(name, StandardCharsets.UTF_8))
                      .collect(joining(",")));
        });
  }

  private static Reply draw(EvolutionGraph graph, String format) {
    return switch (format) {
      case "svg" -> Reply.text("image/svg+xml", GraphSvg.of(graph));
      case "dot" -> Reply.text("text/vnd.graphviz; charset=utf-8", GraphDot.of(graph));
      default -> Reply.text("application/json", GraphJson.of(graph));
    };
  }

  private static @Nullable String appOf(ApiRequest call) {
    return call.parameter("app", ".+", "the name of an app").orElse(null);
  }

  private CompletableFuture<Reply> access(ApiRequest call) {
    return now(
        Reply.json(
            Json.string("access", ResultJson.word(call.access))
                .and(Json.string("host", service.name()))
                .and(Json.bool("simulation", service.isSimulated()))));
  }

  private CompletableFuture<Reply> advance(ApiRequest call) {
    Optional<String> written = call.object().allowing("advance").string("advance");
    return written
        .map(
            text ->
                service
                    .advance(Durations.read(new Cursor(new Source("<advance>", text), 0)))
                    .thenApply(time -> Reply.json(Json.string("time", Durations.write(time)))))
        .orElseGet(() -> now(Reply.json(json -> {})));
  }

  private CompletableFuture<Reply> change(ApiRequest call) {
    JsonValue body = call.object().allowing("tell", "retract", "app");
    FactChange batch = FactChange.parse(body.strings("retract"), body.strings("tell"));
    return service
        .change(body.string("app").orElse(null), batch)
        .thenApply(warnings -> Reply.json(warnings.isEmpty() ? json -> {} : warnings(warnings)));
  }

  private CompletableFuture<Reply> emit(ApiRequest call) {
    return service
        .emit(call.name(), call.object())
        .thenApply(apps -> Reply.json(Json.number("apps", apps)));
  }

  private CompletableFuture<Reply> query(ApiRequest call) {
    JsonValue body = call.object().allowing("goal", "app");
    Query query = goalOf(body);
    return service
        .answer(query, body.string("app").orElse(null))
        .thenApply(rows -> Reply.json(ResultJson.answers(query, rows)));
  }

  private CompletableFuture<Reply> explain(ApiRequest call) {
    JsonValue body = call.object().allowing("goal", "app");
    Query query = goalOf(body);
    return service
        .explain(query, body.string("app").orElse(null))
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
    return Query.parse(new Source("<goal>", goal));
  }
}
