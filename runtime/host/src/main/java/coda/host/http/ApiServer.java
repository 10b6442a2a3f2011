package coda.host.http;

import static java.util.stream.Collectors.joining;

import coda.host.service.DeviceLink;
import coda.host.service.HostControls;
import coda.host.service.HostService;
import coda.host.simulation.Simulator;
import coda.support.Escapes;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.HttpException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The HTTP server. It authenticates a request, reads its body, calls its route and sends the reply.
 * All of this runs on one event loop, which must never block.
 */
public final class ApiServer {
  private static final Duration GRACE = Duration.ofSeconds(5);

  /**
   * How the API is reached and guarded.
   *
   * @param rate the requests a second that each token may make
   */
  public record Setup(
      HttpServerOptions server,
      String fullToken,
      String readToken,
      long rate,
      List<DeviceLink> links,
      Consumer<String> console) {}

  private final Context loop;
  private final Setup setup;
  private final Authenticator authenticator;
  private final BodyReader bodies = new BodyReader();
  private final EventStreams streams;
  private final HostControls controls;
  private final HttpServer server;

  /** Both belong to one service, which a simulation may replace. */
  private Metrics metrics;

  private Router router;

  public ApiServer(Context loop, HostService service, HostControls controls, Setup setup) {
    this.controls = controls;
    this.loop = loop;
    this.setup = setup;
    this.authenticator = new Authenticator(setup.fullToken, setup.readToken, setup.rate);
    this.streams = new EventStreams(loop, service.notifications, service.heartbeat);
    this.metrics = new Metrics(service, setup.links);
    this.router = routerFor(service);
    this.server =
        loop.owner()
            .createHttpServer(setup.server)
            .requestHandler(request -> router.handle(request))
            .exceptionHandler(brokenConnection -> {});
    if (controls instanceof Simulator simulator) {
      simulator.listen(new SimulationFollower());
    }
  }

  /** Serves whichever service a simulation has, and tells the streams of its steps. */
  private final class SimulationFollower implements Simulator.Listener {
    @Override
    public void replaced(HostService service) {
      loop.runOnContext(
          run -> {
            metrics = new Metrics(service, setup.links);
            router = routerFor(service);
            streams.switchTo(service);
          });
    }

    @Override
    public void progressed() {
      loop.runOnContext(run -> streams.signal("step"));
    }
  }

  private Router routerFor(HostService service) {
    Router router = Router.router(loop.owner());
    List<Route> routes =
        Stream.concat(
                new Routes(service, controls, new Health(service, setup.links), streams, metrics)
                    .all().stream(),
                DashboardFiles.routes())
            .toList();
    routes.forEach(
        route ->
            router.route(route.method(), route.path()).handler(exchange -> serve(route, exchange)));
    routes.stream()
        .collect(
            Collectors.groupingBy(
                Route::path, Collectors.mapping(route -> route.method().name(), joining(", "))))
        .forEach(
            (path, methods) ->
                router
                    .route(path)
                    .handler(
                        exchange -> {
                          exchange.response().putHeader("Allow", methods);
                          refuse(exchange, new Problem(405, "this takes " + methods));
                        }));
    router
        .route()
        .handler(
            exchange ->
                refuse(
                    exchange,
                    new Problem(404, "there is no such route; /v1/openapi.json lists them")));
    for (int status : List.of(400, 404)) {
      router.errorHandler(
          status, exchange -> fail(exchange, new Problem(400, "the request is malformed")));
    }
    router.errorHandler(
        500,
        exchange ->
            fail(
                exchange,
                Objects.requireNonNullElseGet(exchange.failure(), IllegalStateException::new)));
    return router;
  }

  /** Starts listening. The result is the port. */
  public CompletableFuture<Integer> listen() {
    CompletableFuture<Integer> port = new CompletableFuture<>();
    loop.runOnContext(
        run -> {
          streams.start();
          Future.succeededFuture()
              .compose(nothing -> server.listen())
              .onSuccess(bound -> port.complete(bound.actualPort()))
              .onFailure(port::completeExceptionally);
        });
    return port;
  }

  /** Takes no more connections, and gives the requests under way a little time to end. */
  public Future<Void> close() {
    loop.runOnContext(run -> streams.endAll());
    return server.shutdown(GRACE.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void refuse(RoutingContext exchange, Problem problem) {
    serve(
        new Route(
            exchange.request().method(),
            "",
            Authenticator.Access.READ,
            0,
            List.copyOf(exchange.queryParams().names()),
            request -> CompletableFuture.failedFuture(problem)),
        exchange);
  }

  private void serve(Route route, RoutingContext exchange) {
    long start = System.nanoTime();
    HttpServerResponse response = exchange.response();
    response
        .putHeader("Cache-Control", "no-store")
        .putHeader("X-Content-Type-Options", "nosniff")
        .putHeader("Content-Security-Policy", DashboardFiles.POLICY);
    CompletableFuture<Reply> reply;
    try {
      Authenticator.Access access = authenticator.authorize(exchange.request(), route.access());
      reply =
          (route.maxBody() == 0
                  ? CompletableFuture.completedFuture(new byte[0])
                  : bodies.read(exchange, route.maxBody()))
              .thenCompose(
                  body -> {
                    ApiRequest request = new ApiRequest(exchange, access, body);
                    if (!route.method().equals(HttpMethod.GET) || !route.parameters().isEmpty()) {
                      request.allowParameters(route.parameters());
                    }
                    return route.handler().apply(request);
                  });
    } catch (RuntimeException e) {
      reply = CompletableFuture.failedFuture(e);
    }
    Future.fromCompletionStage(reply, loop)
        .onComplete(
            result -> {
              if (result.failed()) {
                fail(exchange, result.cause());
              } else if (!result.result().equals(Reply.STREAMED) && !response.closed()) {
                result.result().send(response);
              }
              metrics.served(
                  route.path().isEmpty() ? "other" : route.method() + " " + route.path(),
                  response.getStatusCode(),
                  System.nanoTime() - start);
            });
  }

  private void fail(RoutingContext exchange, Throwable error) {
    if (exchange.response().closed() || exchange.response().headWritten()) {
      return;
    }
    Problem.of(error)
        .orElseGet(
            () -> {
              Throwable cause = Objects.requireNonNullElse(error.getCause(), error);
              if (cause instanceof IllegalArgumentException && error instanceof HttpException) {
                return new Problem(400, "the request is malformed");
              } else if (cause instanceof StackOverflowError) {
                return new Problem(400, "the request is nested too deeply");
              }
              setup.console.accept(Escapes.visible("internal error: " + cause) + "\n");
              return new Problem(
                  500, "this is a bug in Coda; please report it, with the host's log");
            })
        .send(exchange.response());
  }
}
