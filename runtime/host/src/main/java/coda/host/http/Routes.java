package coda.host.http;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.analysis.EvolutionGraph;
import coda.analysis.Verdict;
import coda.analysis.draw.GraphDot;
import coda.analysis.draw.GraphJson;
import coda.analysis.draw.GraphSvg;
import coda.context.Diagnostic;
import coda.context.Source;
import coda.context.host.Batch;
import coda.context.host.Query;
import coda.context.support.Prose;
import coda.context.text.Cursor;
import coda.context.text.Durations;
import coda.host.engine.Engine;
import coda.host.engine.Status;
import coda.vm.bundle.Bundle;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import coda.vm.json.Reports;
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

  /** Checking and planning a goal take time in the square of its length, and are on no budget. */
  private static final int MAX_GOAL = 4096;

  private static final int MAX_NODES = 10_000;
  private static final int MAX_NODES_TO_REDUCE = 100_000;
  private static final int MAX_PREDICATES = 200;
  private static final String PLAIN = "text/plain; charset=utf-8";

  /** One request, who may make it, and the limit on its body. */
  record Route(
      HttpMethod method,
      String path,
      Gate.Access access,
      int maxBody,
      List<String> parameters,
      Function<Call, CompletableFuture<Reply>> handler) {}

  private final Engine engine;
  private final Health health;
  private final Streams streams;
  private final Metrics metrics;

  Routes(Engine engine, Health health, Streams streams, Metrics metrics) {
    this.health = health;
    this.engine = engine;
    this.streams = streams;
    this.metrics = metrics;
  }

  List<Route> all() {
    Reply description = Reply.text("application/json", resource("openapi.json"));
    return List.of(
        new Route(
            HttpMethod.GET,
            "/health",
            Gate.Access.ANYONE,
            0,
            List.of(),
            call -> now(health.summary())),
        new Route(
            HttpMethod.HEAD,
            "/health",
            Gate.Access.ANYONE,
            0,
            List.of(),
            call -> now(health.summary())),
        get("/metrics", call -> now(Reply.text(Metrics.TYPE, metrics.scrape()))),
        get("/v1/openapi.json", call -> now(description)),
        get("/v1/status", call -> health.details()),
        get("/v1/stream", call -> now(streams.open(call.response()))),
        get("/v1/apps", call -> engine.apps().thenApply(Routes::list)),
        get(
            "/v1/apps/:name",
            call -> engine.app(call.name()).thenApply(status -> Reply.json(status.json()))),
        get("/v1/apps/:name/logs", this::logs, "since"),
        get("/v1/apps/:name/graph", this::graph, "format", "max_nodes", "facts"),
        get(
            "/v1/context",
            call ->
                engine
                    .facts(appOf(call))
                    .thenApply(facts -> Reply.json(json -> ContextJson.of(facts).write(json))),
            "app"),
        get(
            "/v1/derived",
            call ->
                engine
                    .derived(appOf(call))
                    .thenApply(derived -> Reply.json(ContextJson.ofDerived(derived))),
            "app"),
        get("/v1/access", this::access),
        send(HttpMethod.POST, "/v1/clock", Gate.Access.FULL, this::advance),
        new Route(
            HttpMethod.PUT,
            "/v1/apps/:name",
            Gate.Access.FULL,
            Bundle.MAX_BYTES,
            List.of("dry_run", "fresh"),
            this::deploy),
        send(
            HttpMethod.DELETE,
            "/v1/apps/:name",
            Gate.Access.FULL,
            call -> engine.undeploy(call.name()).thenApply(name -> Reply.NO_CONTENT)),
        send(HttpMethod.PATCH, "/v1/context", Gate.Access.FULL, this::change),
        send(HttpMethod.POST, "/v1/events/:name", Gate.Access.FULL, this::emit),
        send(HttpMethod.POST, "/v1/query", Gate.Access.READ, this::query),
        send(HttpMethod.POST, "/v1/explain", Gate.Access.READ, this::explain));
  }

  private static Route get(
      String path, Function<Call, CompletableFuture<Reply>> handler, String... parameters) {
    return new Route(HttpMethod.GET, path, Gate.Access.READ, 0, List.of(parameters), handler);
  }

  private static Route send(
      HttpMethod method,
      String path,
      Gate.Access access,
      Function<Call, CompletableFuture<Reply>> handler) {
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

  private static Reply list(List<Status> apps) {
    return new Reply(
        200,
        "application/json",
        () ->
            apps.stream()
                .map(app -> Json.line(app.json()).strip())
                .collect(joining(",", "[", "]\n")),
        Map.of());
  }

  private CompletableFuture<Reply> deploy(Call call) {
    Set<Engine.DeployOption> options = EnumSet.noneOf(Engine.DeployOption.class);
    if (call.flag("dry_run")) {
      options.add(Engine.DeployOption.DRY_RUN);
    }
    if (call.flag("fresh")) {
      options.add(Engine.DeployOption.FRESH);
    }
    if (call.body.length == 0) {
      throw new Problem(400, "the body is empty; send a bundle, or one source file as text/plain");
    }
    boolean isBundle =
        Bundle.begins(call.body)
            || call.header("Content-Type").startsWith("application/octet-stream");
    return engine
        .deploy(call.name(), call.body, isBundle, options)
        .thenApply(
            outcome -> {
              Status status = outcome.status();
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
    return Reports.of(verdict)
        .and(warnings(verdict.warnings()))
        .and(Json.string("text", verdict.render()));
  }

  private static Json.Fields warnings(List<Diagnostic> warnings) {
    return Json.objects(
        "warnings",
        warnings.stream()
            .map(warning -> Reports.of(warning).and(Json.string("text", warning.render())))
            .toList());
  }

  private CompletableFuture<Reply> logs(Call call) {
    long since =
        call.parameter("since", "\\d{1,18}", "a position that the header Coda-Log-End has given")
            .map(Long::valueOf)
            .orElse(0L);
    return engine
        .log(call.name(), since)
        .thenApply(
            part -> Reply.text(PLAIN, part.text()).with("Coda-Log-End", Long.toString(part.end())));
  }

  private CompletableFuture<Reply> graph(Call call) {
    String format = call.parameter("format", "json|svg|dot", "json, svg or dot").orElse("json");
    int maxNodes =
        call.parameter("max_nodes", "[1-9]\\d{0,3}|" + MAX_NODES, "a number from 1 to " + MAX_NODES)
            .map(Integer::valueOf)
            .orElse(MAX_NODES);
    Optional<Set<String>> picked =
        call.parameter("facts", ".*", "names of predicates, with commas between")
            .map(names -> Set.copyOf(List.of(names.split(","))));
    return engine.graph(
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

  private static @Nullable String appOf(Call call) {
    return call.parameter("app", ".+", "the name of an app").orElse(null);
  }

  private CompletableFuture<Reply> access(Call call) {
    return now(
        Reply.json(
            Json.string("access", Reports.word(call.access))
                .and(Json.string("host", engine.name()))
                .and(Json.bool("simulation", engine.isSimulated()))));
  }

  private CompletableFuture<Reply> advance(Call call) {
    Optional<String> written = call.object().allowing("advance").string("advance");
    return written
        .map(
            text ->
                engine
                    .advance(Durations.read(new Cursor(new Source("<advance>", text), 0)))
                    .thenApply(time -> Reply.json(Json.string("time", Durations.write(time)))))
        .orElseGet(() -> now(Reply.json(json -> {})));
  }

  private CompletableFuture<Reply> change(Call call) {
    JsonValue body = call.object().allowing("tell", "retract", "app");
    Batch batch = Batch.parse(body.strings("retract"), body.strings("tell"));
    return engine
        .change(body.string("app").orElse(null), batch)
        .thenApply(warnings -> Reply.json(warnings.isEmpty() ? json -> {} : warnings(warnings)));
  }

  private CompletableFuture<Reply> emit(Call call) {
    return engine
        .emit(call.name(), call.object())
        .thenApply(apps -> Reply.json(Json.number("apps", apps)));
  }

  private CompletableFuture<Reply> query(Call call) {
    JsonValue body = call.object().allowing("goal", "app");
    Query query = goalOf(body);
    return engine
        .answer(query, body.string("app").orElse(null))
        .thenApply(rows -> Reply.json(Reports.answers(query, rows)));
  }

  private CompletableFuture<Reply> explain(Call call) {
    JsonValue body = call.object().allowing("goal", "app");
    Query query = goalOf(body);
    return engine
        .explain(query, body.string("app").orElse(null))
        .thenApply(
            why ->
                Reply.json(Reports.explanation(query, why).and(Json.string("text", why.render()))));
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
