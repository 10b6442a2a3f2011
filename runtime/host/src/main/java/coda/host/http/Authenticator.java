package coda.host.http;

import coda.support.Prose;
import io.vertx.core.http.HttpServerRequest;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Objects;

/**
 * Checks the bearer token of each request, and limits each token's rate. It is used on one event
 * loop.
 */
final class Authenticator {
  /**
   * Requests with no valid token have a rate of their own, so that they cannot use up that of the
   * others.
   */
  private static final int ANONYMOUS_RATE = 100;

  /** Who may make a request. */
  enum Access {
    ANYONE,
    READ,
    FULL
  }

  /** A bucket that holds one second's worth of requests. */
  private static final class TokenBucket {
    private final double perSecond;
    private double available;
    private long lastRefill = System.nanoTime();

    TokenBucket(double perSecond) {
      this.perSecond = perSecond;
      this.available = perSecond;
    }

    void take() {
      long now = System.nanoTime();
      available = Math.min(perSecond, available + (now - lastRefill) * perSecond / 1e9);
      lastRefill = now;
      if (available < 1) {
        throw new Problem(
            429,
            "this is past the limit of " + Prose.count((long) perSecond, "request") + " a second");
      }
      available--;
    }
  }

  private final byte[] fullToken;
  private final byte[] readToken;
  private final TokenBucket full;
  private final TokenBucket read;
  private final TokenBucket anonymous = new TokenBucket(ANONYMOUS_RATE);

  Authenticator(String fullToken, String readToken, long perSecond) {
    this.fullToken = fullToken.getBytes(StandardCharsets.UTF_8);
    this.readToken = readToken.getBytes(StandardCharsets.UTF_8);
    this.full = new TokenBucket((double) perSecond);
    this.read = new TokenBucket((double) perSecond);
  }

  /** Returns what a request's token allows, or throws {@link Problem} if that is not enough. */
  Access authorize(HttpServerRequest request, Access needed) {
    if (needed == Access.ANYONE) {
      return needed;
    }
    String header = Objects.requireNonNullElse(request.getHeader("Authorization"), "");
    String scheme = "Bearer ";
    byte[] token =
        (header.regionMatches(true, 0, scheme, 0, scheme.length())
                ? header.substring(scheme.length()).strip()
                : "")
            .getBytes(StandardCharsets.ISO_8859_1);
    if (MessageDigest.isEqual(token, fullToken)) {
      full.take();
      return Access.FULL;
    }
    if (!MessageDigest.isEqual(token, readToken)) {
      anonymous.take();
      throw new Problem(
          401,
          token.length == 0
              ? "this needs the header `Authorization: Bearer TOKEN`"
              : "this is not the host's token");
    }
    read.take();
    if (needed == Access.FULL) {
      throw new Problem(403, "this token may only read");
    }
    return Access.READ;
  }
}
