package coda.host.http;

import io.vertx.core.http.HttpMethod;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** One request of the API, who may make it, and the limit on its body. */
record Route(
    HttpMethod method,
    String path,
    Authenticator.Access access,
    int maxBody,
    List<String> parameters,
    Function<ApiRequest, CompletableFuture<Reply>> handler) {
  private static final int SMALL_BODY = 1 << 20;

  /** A GET that needs the read-only token. */
  static Route get(
      String path, Function<ApiRequest, CompletableFuture<Reply>> handler, String... parameters) {
    return new Route(
        HttpMethod.GET, path, Authenticator.Access.READ, 0, List.of(parameters), handler);
  }

  /** A request with a small body, and no parameters. */
  static Route send(
      HttpMethod method,
      String path,
      Authenticator.Access access,
      Function<ApiRequest, CompletableFuture<Reply>> handler) {
    return new Route(method, path, access, SMALL_BODY, List.of(), handler);
  }

  /** A request that needs no token. */
  static Route open(HttpMethod method, String path, Function<ApiRequest, Reply> handler) {
    return new Route(
        method,
        path,
        Authenticator.Access.ANYONE,
        0,
        List.of(),
        handler.andThen(CompletableFuture::completedFuture));
  }
}
