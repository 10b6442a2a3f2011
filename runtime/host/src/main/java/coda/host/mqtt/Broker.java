package coda.host.mqtt;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where an MQTT broker is, and how to be let in.
 *
 * @param authority a PEM file of the certificates to trust, or null for the system's
 */
public record Broker(
    String host,
    int port,
    boolean tls,
    @Nullable String user,
    @Nullable String password,
    @Nullable Path authority) {

  private static final List<String> PLAIN_SCHEMES = List.of("mqtt", "tcp");
  private static final List<String> TLS_SCHEMES = List.of("mqtts", "ssl");

  /** {@link URI} finds no host in a name with an underscore, which containers often have. */
  private static final Pattern AUTHORITY =
      Pattern.compile(
          "(?:(?<user>[^:]*)(?::(?<password>.*))?@)?(?<host>[\\w.-]+|\\[[^\\]]+])(?::(?<port>\\d{1,5})?)?");

  /**
   * Reads {@code mqtt[s]://[user[:password]@]host[:port]}. The password may come from the
   * environment.
   *
   * @throws DiagnosticException if the URL has another form, or there is a password and no user
   */
  public static Broker parse(
      String url, @Nullable Path authority, Map<String, String> environment) {
    return parse(url, "--mqtt", authority, environment);
  }

  /** Reads a URL that errors call by another name than {@code --mqtt}. */
  public static Broker parse(
      String url, String place, @Nullable Path authority, Map<String, String> environment) {
    URI uri;
    try {
      uri = new URI(url);
    } catch (URISyntaxException e) {
      // Its message would show the password.
      throw notAUrl(place);
    }
    String scheme = String.valueOf(uri.getScheme());
    boolean tls = TLS_SCHEMES.contains(scheme);
    Matcher parts = AUTHORITY.matcher(Objects.requireNonNullElse(uri.getAuthority(), ""));
    if (!parts.matches() || !(tls || PLAIN_SCHEMES.contains(scheme))) {
      throw notAUrl(place);
    }
    int port =
        parts.group("port") != null ? Integer.parseInt(parts.group("port")) : tls ? 8883 : 1883;
    if (port >= 1 << 16) {
      throw notAUrl(place);
    }
    String password =
        Optional.ofNullable(parts.group("password")).orElse(environment.get("CODA_MQTT_PASSWORD"));
    if (parts.group("user") == null && password != null && !password.isEmpty()) {
      throw refuse(
          place,
          "CODA_MQTT_PASSWORD is set, but this URL names no user",
          "write mqtt://USER@HOST, or unset the password");
    }
    if (authority != null && tls) {
      checkCertificates(authority, place);
    }
    return new Broker(
        parts.group("host"),
        port,
        tls,
        parts.group("user"),
        parts.group("user") == null ? null : password,
        authority);
  }

  private static void checkCertificates(Path file, String place) {
    boolean hasSome;
    try (InputStream in = Files.newInputStream(file)) {
      hasSome = !CertificateFactory.getInstance("X.509").generateCertificates(in).isEmpty();
    } catch (IOException | CertificateException e) {
      hasSome = false;
    }
    if (!hasSome) {
      throw refuse(
          place,
          "cannot read certificates from " + file.getFileName(),
          "--mqtt-ca takes a PEM file");
    }
  }

  private static DiagnosticException notAUrl(String place) {
    return refuse(
        place,
        "this is not the URL of a broker",
        "write mqtt://HOST[:PORT], or mqtts:// for TLS, with USER@ before the host if it needs one");
  }

  private static DiagnosticException refuse(String place, String message, String help) {
    return new DiagnosticException(
        Diagnostic.error("mqtt", Span.startOf(new Source(place, "")), message, help));
  }

  @Override
  public String toString() {
    return (tls ? "mqtts://" : "mqtt://") + host + ":" + port;
  }
}
