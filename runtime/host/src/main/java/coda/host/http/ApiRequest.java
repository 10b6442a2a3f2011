package coda.host.http;

import coda.support.Prose;
import coda.support.Spelling;
import coda.support.text.SourceFiles;
import coda.vm.json.JsonValue;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A request that has been let in, with its body. */
final class ApiRequest {
  private final RoutingContext exchange;
  final byte[] body;

  final Authenticator.Access access;

  ApiRequest(RoutingContext exchange, Authenticator.Access access, byte[] body) {
    this.access = access;
    this.exchange = exchange;
    this.body = body;
  }

  HttpServerResponse response() {
    return exchange.response();
  }

  String name() {
    return pathParameter("name");
  }

  String pathParameter(String name) {
    return exchange.pathParam(name);
  }

  String header(String name) {
    return Objects.requireNonNullElse(exchange.request().getHeader(name), "");
  }

  /** Returns a parameter of the query, which must match a pattern that a phrase describes. */
  Optional<String> parameter(String name, String pattern, String expected) {
    Optional<String> value = exchange.queryParam(name).stream().findFirst();
    if (value.isPresent() && !value.get().matches(pattern)) {
      throw new Problem(400, "the parameter " + name + " takes " + expected);
    }
    return value;
  }

  /** Returns each value of a parameter that may be repeated. */
  List<String> parameters(String name) {
    return exchange.queryParam(name);
  }

  boolean flag(String name) {
    return parameter(name, "true|false", "true or false").map(Boolean::valueOf).orElse(false);
  }

  /**
   * Refuses a query parameter that is not known, so that a misspelt {@code dry_run} does not
   * deploy.
   */
  void allowParameters(List<String> known) {
    exchange.queryParams().names().stream()
        .filter(name -> !known.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new Problem(
                  400,
                  "there is no parameter "
                      + Prose.shortened(name, 60)
                      + Spelling.nearest(name, known)
                          .map(near -> "; did you mean " + near + "?")
                          .orElse(""));
            });
  }

  JsonValue object() {
    return JsonValue.object(SourceFiles.decode("<body>", body));
  }
}
