package coda.host.zigbee;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.host.mqtt.Broker;
import coda.host.mqtt.Received;
import coda.host.mqtt.RetainedMessage;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where Zigbee2MQTT is: its broker, and the base of its topics there.
 *
 * @param base such as {@code zigbee2mqtt}
 */
public record ZigbeeAddress(Broker broker, String base) {
  private static final String USUAL_BASE = "zigbee2mqtt";

  /** What to check when a broker has no list of devices. */
  static final String ADVICE =
      "check that Zigbee2MQTT 1.17 or later runs on this broker, and that this user may read its"
          + " topics; if its base_topic is another, write mqtt://HOST/BASE";

  /**
   * Reads the URL of a broker, whose path is the base if it has one.
   *
   * @param place what errors call the URL, which may hold a password
   * @throws DiagnosticException if the URL has another form
   */
  public static ZigbeeAddress parse(
      String url, String place, @Nullable Path authority, Map<String, String> environment) {
    Broker broker = Broker.parse(url, place, authority, environment);
    URI uri = URI.create(url);
    String base = Objects.requireNonNullElse(uri.getPath(), "").replaceAll("^/|/+$", "");
    if (uri.getFragment() != null || !base.matches("[^+#\\p{Cc}]*")) {
      throw new DiagnosticException(
          Diagnostic.error(
              "mqtt",
              Span.startOf(new Source(place, "")),
              "the path of this URL is not a base topic",
              "write Zigbee2MQTT's base_topic there, with no `+` or `#`"));
    }
    return new ZigbeeAddress(broker, base.isEmpty() ? USUAL_BASE : base);
  }

  String topic(String below) {
    return base + "/" + below;
  }

  String noList() {
    return "the broker has no list of devices on " + topic(ZigbeeDirectory.TOPIC);
  }

  /** Fetches the list of devices, or throws {@link DiagnosticException}. */
  public Source fetchDevices() {
    String topic = topic(ZigbeeDirectory.TOPIC);
    return RetainedMessage.fetch(broker, topic, ZigbeeDirectory.MAX_MEGABYTES << 20)
        .map(message -> textOf(message, ZigbeeDirectory.MAX_MEGABYTES))
        .orElseThrow(
            () ->
                new DiagnosticException(
                    Diagnostic.error(
                        "mqtt",
                        Span.startOf(new Source(broker.toString(), "")),
                        noList(),
                        ADVICE)));
  }

  /** Decodes a message, or throws {@link DiagnosticException}. */
  static Source textOf(Received message, int maxMegabytes) {
    if (message.size() > maxMegabytes << 20) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "too-large",
              Span.startOf(new Source(message.topic(), "")),
              "this message is larger than the limit of " + maxMegabytes + " MB",
              "check what publishes on this topic"));
    }
    return new Source(message.topic(), message.payload().toString(StandardCharsets.UTF_8));
  }

  @Override
  public String toString() {
    return broker + "/" + base;
  }
}
