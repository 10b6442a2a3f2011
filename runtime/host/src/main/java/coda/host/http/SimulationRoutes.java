package coda.host.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import coda.context.Source;
import coda.host.service.HostControls;
import coda.host.simulation.Simulator;
import coda.support.text.Cursor;
import coda.support.text.Durations;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import io.vertx.core.http.HttpMethod;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The requests that only a simulation takes. */
final class SimulationRoutes {
  /** A request can write no other file than a scenario in the console's directory. */
  private static final Pattern SCENARIO_NAME =
      Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}_-]{0,63}");

  private final HostControls controls;

  SimulationRoutes(HostControls controls) {
    this.controls = controls;
  }

  List<Route> all() {
    return List.of(
        post("/v1/clock", this::advance),
        Route.get("/v1/simulation", call -> describe()),
        post("/v1/simulation/undo", call -> done(simulator().undo())),
        post("/v1/simulation/reset", call -> done(simulator().reset())),
        post("/v1/simulation/restart", this::restart),
        post("/v1/simulation/scenario", this::save));
  }

  private static Route post(String path, Function<ApiRequest, CompletableFuture<Reply>> handler) {
    return Route.send(HttpMethod.POST, path, Authenticator.Access.FULL, handler);
  }

  private Simulator simulator() {
    if (controls instanceof Simulator simulator) {
      return simulator;
    }
    throw new Problem(409, "this needs a simulation, and this host is a real one");
  }

  private static CompletableFuture<Reply> done(CompletableFuture<?> work) {
    return work.thenApply(result -> Reply.NO_CONTENT);
  }

  private static Optional<Duration> duration(ApiRequest call, String field) {
    return call.object()
        .allowing(field)
        .string(field)
        .map(text -> Durations.read(new Cursor(new Source("<" + field + ">", text), 0)));
  }

  private CompletableFuture<Reply> advance(ApiRequest call) {
    return duration(call, "advance")
        .map(
            time ->
                controls
                    .advance(time)
                    .thenApply(now -> Reply.json(Json.string("time", Durations.write(now)))))
        .orElseGet(() -> completedFuture(Reply.json(json -> {})));
  }

  private CompletableFuture<Reply> describe() {
    Simulator simulator = simulator();
    return simulator
        .service()
        .agenda
        .read()
        .thenApply(
            clock ->
                Reply.json(json -> SimulationJson.of(clock, simulator.progress()).write(json)));
  }

  private CompletableFuture<Reply> restart(ApiRequest call) {
    return done(
        simulator()
            .restart(
                call.body.length == 0
                    ? Duration.ZERO
                    : duration(call, "after").orElse(Duration.ZERO)));
  }

  private CompletableFuture<Reply> save(ApiRequest call) {
    Simulator simulator = simulator();
    JsonValue body = call.object().allowing("name", "replace");
    String name = body.required("name").string();
    if (!SCENARIO_NAME.matcher(name).matches()) {
      throw new Problem(400, "a scenario's name has up to 64 letters, digits, _ and -");
    }
    boolean mayReplace =
        body.field("replace").filter(flag -> Boolean.TRUE.equals(flag.content())).isPresent();
    return simulator
        .save(name + ".scenario", mayReplace)
        .thenApply(
            saved ->
                Reply.json(
                    Json.string("file", saved.file().toString())
                        .and(Json.string("text", saved.text()))
                        .and(Json.string("failures", saved.failures()))));
  }
}
