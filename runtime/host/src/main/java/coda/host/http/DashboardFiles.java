package coda.host.http;

import io.vertx.core.http.HttpMethod;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The dashboard's files. They hold nothing of the host's, so they need no token. */
final class DashboardFiles {
  /** The page runs only its own scripts, and talks only to its host. */
  static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src blob: data:; "
          + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

  private static final List<String> SCRIPTS =
      List.of("api", "main", "apps", "outputs", "context", "derived", "graph", "deploy");

  private DashboardFiles() {}

  static Stream<Routes.Route> routes() {
    return Stream.concat(
        Stream.of(
            file("/", "index.html", "text/html"), file("/page/style.css", "style.css", "text/css")),
        SCRIPTS.stream()
            .map(script -> file("/page/" + script + ".js", script + ".js", "text/javascript")));
  }

  private static Routes.Route file(String path, String name, String type) {
    Reply reply = Reply.text(type + "; charset=utf-8", Routes.resource("page/" + name));
    return new Routes.Route(
        HttpMethod.GET,
        path,
        Authenticator.Access.ANYONE,
        0,
        List.of(),
        call -> CompletableFuture.completedFuture(reply));
  }
}
