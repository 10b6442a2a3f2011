import coda.context.DiagnosticException;
import coda.vm.App;
import coda.vm.Call;
import coda.vm.Coda;
import coda.vm.Facts;
import coda.vm.Host;
import coda.vm.Program;
import coda.vm.RejectedException;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.nio.file.Path;
import java.util.List;

/**
 * Serves the feature flags of {@code flags.coda}, on loopback and with no authentication.
 *
 * <pre>
 * GET  /flags?user=ada&plan=pro&country=fr   the flags of one request
 * PUT  /rollout/50                           gives the new checkout to half of the users
 * POST /reload                               reads flags.coda again
 * </pre>
 */
public class FlagService {
  /** This is checked against the type of {@code flags}, once and at each reload. */
  public record Flags(boolean newCheckout, String currency, int maxProjects) {}

  private final Host host = Host.builder().file(Path.of("shop.dl")).build();
  private final App app = host.load(compile());
  private final Call<Void, Flags> flags;

  FlagService() {
    app.start();
    flags = app.prepare("flags", Void.class, Flags.class);
  }

  private static Program compile() {
    return Coda.compile(Path.of("flags.coda")).orElseThrow();
  }

  Router routes(Vertx vertx) {
    Router router = Router.router(vertx);
    // A call takes no lock, so it can run on the event loop. A change may wait for the verifier.
    router.get("/flags").handler(this::decide);
    router.putWithRegex("/rollout/(?<percent>100|[0-9]{1,2})").blockingHandler(this::rollOut);
    router.post("/reload").blockingHandler(this::reload);
    router.route().failureHandler(FlagService::refuse);
    return router;
  }

  private void decide(RoutingContext request) {
    Facts facts = Facts.none();
    for (String predicate : List.of("user", "plan", "country")) {
      String value = request.queryParams().get(predicate);
      facts = value == null ? facts : facts.and(predicate, value);
    }
    Flags decided = flags.call(null, facts);
    request.json(
        JsonObject.of(
            "newCheckout", decided.newCheckout(),
            "currency", decided.currency(),
            "maxProjects", decided.maxProjects()));
  }

  private void rollOut(RoutingContext request) {
    host.tell(Facts.of("rollout", "checkout", Integer.valueOf(request.pathParam("percent"))));
    request.response().setStatusCode(204).end();
  }

  /** Requests are answered by the old version until the new one is proved. */
  private void reload(RoutingContext request) {
    app.replace(compile());
    request.response().setStatusCode(204).end();
  }

  private static void refuse(RoutingContext request) {
    Throwable error = request.failure();
    if (error instanceof DiagnosticException || error instanceof RejectedException) {
      request
          .response()
          .setStatusCode(error instanceof RejectedException ? 422 : 400)
          .putHeader("Content-Type", "text/plain; charset=utf-8")
          .end(error.getMessage());
    } else {
      request.next();
    }
  }

  /** Takes the port. It is started from the folder of {@code flags.coda}. */
  public static void main(String[] args) {
    FlagService service = new FlagService();
    Vertx vertx = Vertx.vertx();
    vertx
        .createHttpServer()
        .requestHandler(service.routes(vertx))
        .listen(args.length == 0 ? 8080 : Integer.parseInt(args[0]), "127.0.0.1")
        .onSuccess(server -> System.out.println("http://127.0.0.1:" + server.actualPort()))
        .onFailure(
            error -> {
              System.err.println("cannot listen: " + error.getMessage());
              System.exit(1);
            });
  }
}
