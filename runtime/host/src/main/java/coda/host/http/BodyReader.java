package coda.host.http;

import coda.vm.bundle.Bundle;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/**
 * Reads the bodies of requests, within a limit on each and on all that are held at once. It is used
 * on one event loop.
 */
final class BodyReader {
  private static final long MAX_HELD = 2L * Bundle.MAX_BYTES;

  private long held;

  /**
   * Reads a body of at most {@code limit} bytes. Vert.x's own reader is not used, as it would
   * decode curl's default content type as a form.
   */
  CompletableFuture<byte[]> read(RoutingContext exchange, int limit) {
    HttpServerRequest request = exchange.request();
    CompletableFuture<byte[]> whole = new CompletableFuture<>();
    String announced = Objects.requireNonNullElse(request.getHeader("Content-Length"), "0");
    if (announced.length() > 18 || Long.parseLong(announced) > limit) {
      throw tooLarge(limit);
    }
    if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
      request.response().writeContinue();
    }
    Buffer body = Buffer.buffer();
    exchange.addEndHandler(
        ended -> {
          held -= body.length();
          whole.cancel(false);
        });
    request.handler(
        chunk -> {
          if (body.length() + chunk.length() > limit) {
            whole.completeExceptionally(tooLarge(limit));
          } else if (held + chunk.length() > MAX_HELD) {
            whole.completeExceptionally(
                new Problem(429, "the host holds too many large requests already"));
          } else if (!whole.isDone()) {
            held += chunk.length();
            body.appendBuffer(chunk);
          }
        });
    request.exceptionHandler(error -> whole.cancel(false));
    request.endHandler(end -> whole.complete(body.getBytes()));
    return whole;
  }

  private static Problem tooLarge(int limit) {
    return new Problem(413, "the body is larger than the limit of " + (limit >> 20) + " MB");
  }
}
