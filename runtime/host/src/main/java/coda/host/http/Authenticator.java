package coda.host.http;

import coda.support.Prose;
import io.vertx.core.http.HttpServerRequest;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Objects;

/** Lets a request in by its token, and holds each token to a rate. It is used on one event loop. */
final class Authenticator {
  /**
   * Requests with no valid token have a rate of their own, so that they cannot use up that of the
   * others.
   */
  private static final int STRANGERS_RATE = 100;

  /** Who may make a request. */
  enum Access {
    ANYONE,
    READ,
    FULL
  }

  /** A bucket that holds one second's worth of requests. */
  private static final class Rate {
    private final double perSecond;
    private double left;
    private long filled = System.nanoTime();

    Rate(double perSecond) {
      this.perSecond = perSecond;
      this.left = perSecond;
    }

    void spend() {
      long now = System.nanoTime();
      left = Math.min(perSecond, left + (now - filled) * perSecond / 1e9);
      filled = now;
      if (left < 1) {
        throw new Problem(
            429,
            "this is past the limit of " + Prose.count((long) perSecond, "request") + " a second");
      }
      left--;
    }
  }

  private final byte[] fullToken;
  private final byte[] readToken;
  private final Rate full;
  private final Rate read;
  private final Rate strangers = new Rate(STRANGERS_RATE);

  Authenticator(String fullToken, String readToken, long perSecond) {
    this.fullToken = fullToken.getBytes(StandardCharsets.UTF_8);
    this.readToken = readToken.getBytes(StandardCharsets.UTF_8);
    this.full = new Rate((double) perSecond);
    this.read = new Rate((double) perSecond);
  }

  /** Returns what a request's token allows, or throws {@link Problem} if that is not enough. */
  Access admit(HttpServerRequest request, Access needed) {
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
      full.spend();
      return Access.FULL;
    }
    if (!MessageDigest.isEqual(token, readToken)) {
      strangers.spend();
      throw new Problem(
          401,
          token.length == 0
              ? "this needs the header `Authorization: Bearer TOKEN`"
              : "this is not the host's token");
    }
    read.spend();
    if (needed == Access.FULL) {
      throw new Problem(403, "this token may only read");
    }
    return Access.READ;
  }
}
