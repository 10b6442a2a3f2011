package coda.host.mqtt;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.vm.bundle.Bundle;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.mqtt.MqttClientOptions;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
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
  private static final int KEEP_ALIVE_SECONDS = 15;
  private static final int CONNECT_MILLIS = 10_000;

  /**
   * Held here, since its level is lost with it. Vert.x would report each connection, and each
   * failure with a stack trace.
   */
  private static final Logger VERTX_LOG = Logger.getLogger("io.vertx.mqtt");

  static {
    VERTX_LOG.setLevel(Level.OFF);
  }

  /**
   * Reads {@code mqtt[s]://[user[:password]@]host[:port]}, or throws {@link DiagnosticException}.
   * The password may come from the environment.
   */
  public static Broker parse(
      String url, @Nullable Path authority, Map<String, String> environment) {
    try {
      URI uri = new URI(url);
      boolean tls = List.of("mqtts", "ssl").contains(String.valueOf(uri.getScheme()));
      if (uri.getHost() != null
          && uri.getPort() < 1 << 16
          && (tls || List.of("mqtt", "tcp").contains(String.valueOf(uri.getScheme())))) {
        String[] login =
            uri.getUserInfo() == null ? new String[0] : uri.getUserInfo().split(":", 2);
        return new Broker(
            uri.getHost(),
            uri.getPort() >= 0 ? uri.getPort() : tls ? 8883 : 1883,
            tls,
            login.length > 0 ? login[0] : null,
            login.length > 1 ? login[1] : environment.get("CODA_MQTT_PASSWORD"),
            authority);
      }
    } catch (URISyntaxException e) {
      // Its message would show the password.
    }
    throw new DiagnosticException(
        Diagnostic.error(
            "mqtt",
            Span.startOf(new Source("--mqtt", "")),
            "this is not the URL of a broker",
            "write mqtt://HOST[:PORT], or mqtts:// for TLS, with USER@ before the host if it needs one"));
  }

  /** Returns how a client of some name connects. */
  public MqttClientOptions options(String id) {
    MqttClientOptions options =
        new MqttClientOptions()
            .setClientId(id)
            .setKeepAliveInterval(KEEP_ALIVE_SECONDS)
            .setUsername(user)
            .setPassword(password);
    options.setMaxMessageSize(Bundle.MAX_BYTES + (1 << 16));
    options.setConnectTimeout(CONNECT_MILLIS);
    options.setSsl(tls).setHostnameVerificationAlgorithm("HTTPS");
    if (authority != null) {
      options.setTrustOptions(new PemTrustOptions().addCertPath(authority.toString()));
    }
    return options;
  }

  @Override
  public String toString() {
    return (tls ? "mqtts://" : "mqtt://") + host + ":" + port;
  }
}
