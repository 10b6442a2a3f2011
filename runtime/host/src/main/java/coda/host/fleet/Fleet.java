package coda.host.fleet;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.host.engine.Engine;
import coda.host.mqtt.Broker;
import coda.host.mqtt.Link;
import coda.vm.json.JsonValue;
import coda.vm.json.Reports;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.messages.MqttPublishMessage;
import java.nio.charset.StandardCharsets;
import java.security.PrivateKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fleet as its operator sees it, through one visit to the broker. Each method may throw {@link
 * DiagnosticException}.
 */
public final class Fleet implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 30;
  private static final long POLL_MILLIS = 50;
  private static final int MOST_ATTEMPTS = 4;

  /** How many shards are asked for before the broker is waited on. */
  private static final int MOST_SHARDS_AT_ONCE = 32;

  private static final int SAFE_BURST = 500;

  /** A host, and what it last said of its apps and of the orders. */
  public record Standing(String id, boolean online, JsonValue report) {}

  private final Vertx vertx =
      Vertx.vertx(
          new VertxOptions()
              .setEventLoopPoolSize(1)
              .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
  private final Context loop = vertx.getOrCreateContext();
  private final Broker broker;
  private final Topics topics;
  private final MqttClient client;
  private final String echo;
  private final BlockingQueue<MqttPublishMessage> received = new LinkedBlockingQueue<>();
  private final BlockingQueue<Integer> confirmed = new LinkedBlockingQueue<>();
  private volatile boolean refused;

  public Fleet(Broker broker, Topics topics) {
    String id = "coda" + UUID.randomUUID().toString().replace("-", "").substring(0, 19);
    this.broker = broker;
    this.topics = topics;
    this.echo = topics.echo(id);
    this.client = MqttClient.create(vertx, broker.options(id));
    client
        .publishHandler(received::add)
        .publishCompletionHandler(confirmed::add)
        .exceptionHandler(error -> {});
    client.subscribeCompletionHandler(
        answer -> refused = refused || answer.grantedQoSLevels().contains(Link.REFUSED));
    try {
      enter();
    } catch (DiagnosticException e) {
      vertx.close();
      throw e;
    }
  }

  /**
   * Connects, and hears one echo. Moquette now and then hangs up on a client that speaks at once
   * after it is let in, so that is tried again.
   */
  private void enter() {
    for (int attempt = 1; ; attempt++) {
      await(() -> client.connect(broker.port(), broker.host()));
      try {
        send(() -> client.subscribe(echo, 0));
        sendEcho();
        next(received);
        return;
      } catch (DiagnosticException e) {
        if (refused || attempt == MOST_ATTEMPTS || !hasHungUp()) {
          throw e;
        }
      }
    }
  }

  /** A write can fail a moment before the client learns that the connection is closed. */
  private boolean hasHungUp() {
    await(() -> vertx.timer(POLL_MILLIS));
    return !client.isConnected();
  }

  private void sendEcho() {
    send(() -> client.publish(echo, Buffer.buffer("end"), MqttQoS.AT_MOST_ONCE, false, false));
  }

  private void send(Supplier<Future<?>> packet) {
    await(
        () -> client.isConnected() ? packet.get() : Future.failedFuture("the connection is lost"));
  }

  /** Makes a call on the client's thread, where the connection cannot vanish in the midst of it. */
  private void await(Supplier<Future<?>> call) {
    Promise<Void> turn = Promise.promise();
    Future<?> done = turn.future().compose(unused -> call.get());
    loop.runOnContext(turn::complete);
    try {
      done.toCompletionStage().toCompletableFuture().get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException | InterruptedException e) {
      throw trouble(
          "cannot use the broker: " + Objects.requireNonNullElse(e.getCause(), e).getMessage());
    }
  }

  private <T> T next(BlockingQueue<T> queue) {
    try {
      for (long waited = 0;
          waited < TimeUnit.SECONDS.toMillis(PATIENCE_SECONDS) && !refused && client.isConnected();
          waited += POLL_MILLIS) {
        T item = queue.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (item != null && !refused) {
          return item;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw trouble(
        "the broker does not answer, or does not let this user read and write under coda/fleets/"
            + topics.fleet());
  }

  private DiagnosticException trouble(String message) {
    return new DiagnosticException(
        Diagnostic.error(
            "mqtt",
            Span.startOf(new Source(broker.toString(), "")),
            message,
            "check --mqtt, its user and CODA_MQTT_PASSWORD, and --mqtt-ca"));
  }

  /**
   * Hands over what is retained under some filters, and returns how many messages that was. MQTT
   * marks no end, so one is made by an echo.
   */
  private int read(List<String> filters, BiConsumer<String, byte[]> reader) {
    send(
        () ->
            client.subscribe(
                filters.stream().collect(Collectors.toMap(filter -> filter, filter -> 0))));
    sendEcho();
    int count = 0;
    for (MqttPublishMessage message = next(received);
        !message.topicName().equals(echo);
        message = next(received)) {
      if (message.payload().length() > 0) {
        reader.accept(message.topicName(), message.payload().getBytes());
        count++;
      }
    }
    send(() -> client.unsubscribe(filters));
    return count;
  }

  /** The first shard tells how many can be read together. */
  private Map<String, byte[]> fromEachHost(Topics.Kind kind) {
    Map<String, byte[]> messages = new TreeMap<>();
    for (int shard = 0, width = 1; shard < Topics.SHARDS; ) {
      List<String> filters =
          IntStream.range(shard, Math.min(Topics.SHARDS, shard + width))
              .mapToObj(each -> topics.all(each, kind))
              .toList();
      int count =
          read(
              filters,
              (topic, payload) -> {
                if (topic.endsWith("/" + Reports.word(kind))) {
                  messages.put(Topics.hostOf(topic), payload);
                }
              });
      shard += width;
      width =
          Math.max(
              1,
              Math.min(Math.min(2 * width, MOST_SHARDS_AT_ONCE), SAFE_BURST * width / (count + 1)));
    }
    return messages;
  }

  /** Returns each host's profile as it was published, by its id. */
  public Map<String, byte[]> profiles() {
    return fromEachHost(Topics.Kind.PROFILE);
  }

  public List<Standing> hosts() {
    Map<String, byte[]> presence = fromEachHost(Topics.Kind.PRESENCE);
    Map<String, byte[]> reports = fromEachHost(Topics.Kind.REPORT);
    return presence.entrySet().stream()
        .map(
            host ->
                new Standing(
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
   * Signs and publishes an order, and returns its version: the time, or one more than the retained
   * order's if a clock was ahead. A retained order is not trusted to push it further than a day.
   */
  public long order(String app, byte[] bundle, @Nullable String where, PrivateKey key) {
    Engine.checkName(app);
    long now = System.currentTimeMillis();
    List<Long> versions = new ArrayList<>(List.of(now));
    read(
        List.of(topics.order(app)),
        (topic, payload) ->
            Order.claimed(payload)
                .map(Order::version)
                .filter(version -> version < now + TimeUnit.DAYS.toMillis(1))
                .ifPresent(version -> versions.add(version + 1)));
    Order order = new Order(topics.fleet(), app, Collections.max(versions), where, bundle);
    byte[] signed = order.sign(key);
    refuseUntrusted(signed);
    send(
        () ->
            client.publish(
                topics.order(app), Buffer.buffer(signed), MqttQoS.AT_LEAST_ONCE, false, true));
    next(confirmed);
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
                    Order.isSigned(order, Keys.readPublic(new Source("a host's report", key))))) {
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
    await(() -> client.disconnect().otherwiseEmpty());
    vertx.close().await();
  }
}
