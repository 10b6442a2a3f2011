package coda.host.homeassistant;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.host.https.Authorities;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where Home Assistant is, and the token that lets a client in. Its text has no secret. */
public final class Endpoint {
  public static final String TOKEN_VARIABLE = "CODA_HOME_ASSISTANT_TOKEN";

  static final String HOW_TO_GET_A_TOKEN =
      "in Home Assistant, open your profile, then Security, create a long-lived access token, and set "
          + TOKEN_VARIABLE
          + " to it";

  /** A path is kept, since a proxy may serve Home Assistant under one. */
  private static final Pattern URL =
      Pattern.compile(
          "(?i:http|ws)(?<tls>[sS])?://(?<host>[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(?<port>\\d{1,5}))?"
              + "(?<path>(?:/[\\w.~-]+){0,20}?)(?:/api(?:/websocket)?)?/?");

  private final boolean tls;
  private final String host;

  /** -1 for that of the scheme. */
  private final int port;

  private final String path;
  private final String token;
  private final Authorities authorities;

  private Endpoint(Matcher url, String token, Authorities authorities) {
    this.authorities = authorities;
    this.tls = url.group("tls") != null;
    this.host = url.group("host");
    this.port = url.group("port") == null ? -1 : Integer.parseInt(url.group("port"));
    this.path = url.group("path");
    this.token = token;
  }

  /**
   * Reads {@code http[s]://host[:port]}, and takes the token from the environment.
   *
   * @throws DiagnosticException if the URL has another form, or there is no token
   */
  public static Endpoint parse(
      String url, Authorities authorities, Map<String, String> environment) {
    Matcher parts = URL.matcher(url);
    Endpoint endpoint =
        parts.matches()
            ? new Endpoint(parts, environment.getOrDefault(TOKEN_VARIABLE, "").strip(), authorities)
            : null;
    if (endpoint == null || endpoint.port >= 1 << 16) {
      // The URL is not shown, as it may hold a password.
      throw refuse(
          "URL",
          "this is not the URL of Home Assistant",
          "write one like http://homeassistant.local:8123, and put the token in " + TOKEN_VARIABLE);
    }
    if (endpoint.token.isEmpty()) {
      throw refuse(endpoint.toString(), "Home Assistant needs a token", HOW_TO_GET_A_TOKEN);
    }
    return endpoint;
  }

  DiagnosticException refuse(ApiException failure) {
    return refuse(toString(), redact(failure.reason()), failure.help);
  }

  private static DiagnosticException refuse(String place, String message, String help) {
    return new DiagnosticException(
        Diagnostic.error("home-assistant", Span.startOf(new Source(place, "")), message, help));
  }

  HttpClient newClient() {
    return authorities.newClient();
  }

  String token() {
    return token;
  }

  /** Takes the token out of a text that the server may have had a part in. */
  String redact(String text) {
    return text.replace(token, "(the token)");
  }

  /**
   * Returns the address of the API. {@link URI} takes no name with an underscore, which containers
   * often have, so such a name is looked up here.
   */
  URI webSocket() throws UnknownHostException, URISyntaxException {
    String server = host.contains("_") ? InetAddress.getByName(host).getHostAddress() : host;
    return new URI(tls ? "wss" : "ws", null, server, port, path + "/api/websocket", null, null);
  }

  @Override
  public String toString() {
    return (tls ? "https://" : "http://") + host + (port < 0 ? "" : ":" + port) + path;
  }
}
