package coda.host.fleet;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.support.Causes;
import coda.host.mqtt.Broker;
import coda.host.mqtt.Link;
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
import java.nio.channels.ClosedChannelException;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A short connection to a fleet's broker, whose calls wait for their answers. Each may throw {@link
 * DiagnosticException}.
 */
final class Visit implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 30;
  private static final long POLL_MILLIS = 50;
  private static final int MOST_ATTEMPTS = 4;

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

  Visit(Broker broker, Topics topics) {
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
        () ->
            client.isConnected()
                ? packet.get()
                : Future.failedFuture(new ClosedChannelException()));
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
          "cannot use the broker: " + Causes.describe(Objects.requireNonNullElse(e.getCause(), e)));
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
  int read(List<String> filters, BiConsumer<String, byte[]> reader) {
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

  /** Publishes a retained message, and waits until the broker confirms it. */
  void retain(String topic, byte[] payload) {
    send(() -> client.publish(topic, Buffer.buffer(payload), MqttQoS.AT_LEAST_ONCE, false, true));
    next(confirmed);
  }

  @Override
  public void close() {
    await(() -> client.disconnect().otherwiseEmpty());
    vertx.close().await();
  }
}
