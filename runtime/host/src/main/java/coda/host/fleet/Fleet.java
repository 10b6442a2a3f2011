package coda.host.fleet;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.host.mqtt.Broker;
import coda.host.service.HostService;
import coda.vm.json.JsonValue;
import coda.vm.json.ResultJson;
import java.nio.charset.StandardCharsets;
import java.security.PrivateKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The operator's side of a fleet, over one connection to its broker. Each method throws {@link
 * DiagnosticException} if the broker cannot be used.
 */
public final class Fleet implements AutoCloseable {
  /** How many shards are asked for before the broker is waited on. */
  private static final int MAX_SHARDS_AT_ONCE = 32;

  private static final int SAFE_BURST = 500;

  /** A host, and what it last said of its apps and of the orders. */
  public record HostReport(String id, boolean online, JsonValue report) {}

  private final FleetTopics topics;
  private final BrokerSession session;

  public Fleet(Broker broker, FleetTopics topics) {
    this.topics = topics;
    this.session = new BrokerSession(broker, topics);
  }

  /**
   * Reads one kind of message from every host. Shards are read in batches. A batch doubles in size
   * while its messages stay within {@link #SAFE_BURST}, since the broker may drop a larger burst.
   */
  private Map<String, byte[]> fromEachHost(FleetTopics.Kind kind) {
    Map<String, byte[]> messages = new TreeMap<>();
    for (int shard = 0, batchSize = 1; shard < FleetTopics.SHARDS; ) {
      List<String> filters =
          IntStream.range(shard, Math.min(FleetTopics.SHARDS, shard + batchSize))
              .mapToObj(each -> topics.all(each, kind))
              .toList();
      int count =
          session.read(
              filters,
              (topic, payload) -> {
                if (topic.endsWith("/" + ResultJson.word(kind))) {
                  messages.put(FleetTopics.hostOf(topic), payload);
                }
              });
      shard += batchSize;
      batchSize =
          Math.max(
              1,
              Math.min(
                  Math.min(2 * batchSize, MAX_SHARDS_AT_ONCE),
                  SAFE_BURST * batchSize / (count + 1)));
    }
    return messages;
  }

  /** Returns each host's profile as it was published, by its id. */
  public Map<String, byte[]> profiles() {
    return fromEachHost(FleetTopics.Kind.PROFILE);
  }

  public List<HostReport> hosts() {
    Map<String, byte[]> presence = fromEachHost(FleetTopics.Kind.PRESENCE);
    Map<String, byte[]> reports = fromEachHost(FleetTopics.Kind.REPORT);
    return presence.entrySet().stream()
        .map(
            host ->
                new HostReport(
                    host.getKey(),
                    new String(host.getValue(), StandardCharsets.UTF_8).equals("online"),
                    JsonValue.orText(
                        new Source(
                            host.getKey(),
                            new String(
                                reports.getOrDefault(host.getKey(), new byte[0]),
                                StandardCharsets.UTF_8)))))
        .toList();
  }

  /**
   * Signs and publishes an order.
   *
   * @param bundle the app, or empty to remove it
   * @param where the goal that a host must meet, or null for all hosts
   * @return the order's version: the time in milliseconds, or one more than the last order's
   *     version if that is ahead of this clock by less than a day
   * @throws DiagnosticException if the fleet has hosts, and none trusts the key
   */
  public long order(String app, byte[] bundle, @Nullable String where, PrivateKey key) {
    HostService.checkName(app);
    long now = System.currentTimeMillis();
    List<Long> versions = new ArrayList<>(List.of(now));
    session.read(
        List.of(topics.order(app)),
        (topic, payload) ->
            FleetOrder.parseUnverified(payload)
                .map(FleetOrder::version)
                .filter(version -> version < now + TimeUnit.DAYS.toMillis(1))
                .ifPresent(version -> versions.add(version + 1)));
    FleetOrder order =
        new FleetOrder(topics.fleet(), app, Collections.max(versions), where, bundle);
    byte[] signed = order.sign(key);
    refuseUntrusted(signed);
    session.retain(topics.order(app), signed);
    return order.version();
  }

  /** An order replaces the one before it, so one that no host would follow must not go out. */
  private void refuseUntrusted(byte[] order) {
    List<String> keys =
        hosts().stream()
            .flatMap(host -> host.report().strings("trusts").stream())
            .distinct()
            .toList();
    if (!keys.isEmpty()
        && keys.stream()
            .noneMatch(
                key ->
                    FleetOrder.isSigned(
                        order, SigningKeys.readPublic(new Source("a host's report", key))))) {
      throw new DiagnosticException(
          Diagnostic.error(
              "key",
              Span.startOf(new Source("--key", "")),
              "no host of this fleet trusts this key, so nothing is published",
              "name the .key whose .pub the hosts have as --trust"));
    }
  }

  @Override
  public void close() {
    session.close();
  }
}
