package coda.host.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import coda.context.Source;
import coda.host.service.HostService;
import coda.support.text.Cursor;
import coda.support.text.Durations;
import coda.vm.json.Json;
import io.vertx.core.http.HttpMethod;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The requests that only a simulation takes. */
final class SimulationRoutes {

  private final HostService service;

  SimulationRoutes(HostService service) {
    this.service = service;
  }

  List<Route> all() {
    return List.of(
        Route.send(HttpMethod.POST, "/v1/clock", Authenticator.Access.FULL, this::advance));
  }

  private CompletableFuture<Reply> advance(ApiRequest call) {
    Optional<String> written = call.object().allowing("advance").string("advance");
    return written
        .map(
            text ->
                service
                    .advance(Durations.read(new Cursor(new Source("<advance>", text), 0)))
                    .thenApply(time -> Reply.json(Json.string("time", Durations.write(time)))))
        .orElseGet(() -> completedFuture(Reply.json(json -> {})));
  }
}
