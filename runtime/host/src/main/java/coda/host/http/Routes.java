package coda.host.http;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import coda.host.service.HostControls;
import coda.host.service.HostService;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import io.vertx.core.http.HttpMethod;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The table of all requests of the API. {@code openapi.json} describes the same table, and a test
 * holds them together.
 */
final class Routes {
  private final HostService service;
  private final HostControls controls;
  private final Health health;
  private final EventStreams streams;
  private final Metrics metrics;

  Routes(
      HostService service,
      HostControls controls,
      Health health,
      EventStreams streams,
      Metrics metrics) {
    this.controls = controls;
    this.health = health;
    this.service = service;
    this.streams = streams;
    this.metrics = metrics;
  }

  List<Route> all() {
    List<Route> all = new ArrayList<>(aboutTheHost());
    all.addAll(new AppRoutes(service, controls).all());
    all.addAll(new CallRoutes(service.calls).all());
    all.addAll(new GraphRoutes(service).all());
    all.addAll(new ContextRoutes(service, controls).all());
    all.addAll(new SimulationRoutes(controls).all());
    all.addAll(new ListRoutes(service.lists).all());
    all.addAll(new HistoryRoutes(service.history).all());
    return all;
  }

  private List<Route> aboutTheHost() {
    Reply description = Reply.text("application/json", resource("openapi.json"));
    return List.of(
        Route.open(HttpMethod.GET, "/health", call -> health.summary()),
        Route.open(HttpMethod.HEAD, "/health", call -> health.summary()),
        Route.get("/metrics", call -> completedFuture(Reply.text(Metrics.TYPE, metrics.scrape()))),
        Route.get("/v1/openapi.json", call -> completedFuture(description)),
        Route.get("/v1/status", call -> health.details()),
        Route.get("/v1/stream", call -> completedFuture(streams.open(call.response()))),
        Route.get("/v1/access", this::access));
  }

  private CompletableFuture<Reply> access(ApiRequest call) {
    return completedFuture(
        Reply.json(
            Json.string("access", ResultJson.word(call.access))
                .and(Json.string("host", service.name()))
                .and(Json.bool("simulation", service.isSimulated()))));
  }

  static String resource(String name) {
    try (InputStream in = requireNonNull(Routes.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
