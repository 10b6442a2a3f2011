package coda.host.mqtt;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.zip.CRC32;

/**
 * Passes the messages of one connection to the subscribers. A message is acknowledged once all of
 * them have handled it, and in the order of arrival, as MQTT requires. While too many messages are
 * pending, reading stops, which puts back pressure on the broker.
 */
final class Intake {
  private static final int MAX_MESSAGES = 10_000;
  private static final int MAX_BYTES = 16 << 20;
  private static final int MAX_RETAINED_TOPICS = 100_000;

  private record Pending(Received message, long arrival, Future<?> handled) {}

  private final Context loop;
  private final BrokerConnection connection;
  private final List<MqttLink.Subscriber> subscribers;
  private final Deque<Pending> unacknowledged = new ArrayDeque<>();

  /** A checksum of the retained message that has come for each topic. */
  private final Map<String, Long> retained = new HashMap<>();

  private int pendingMessages;
  private long pendingBytes;
  private long qos1Arrivals;
  private long retainedArrivals;
  private boolean stopped;

  Intake(Context loop, BrokerConnection connection, List<MqttLink.Subscriber> subscribers) {
    this.loop = loop;
    this.connection = connection;
    this.subscribers = subscribers;
    connection.onMessage(this::receive);
  }

  private void receive(Received message) {
    if (stopped) {
      return;
    }
    qos1Arrivals += message.needsAcknowledgement() ? 1 : 0;
    retainedArrivals += message.retained() ? 1 : 0;
    Future<?> handled = isDuplicateRetained(message) ? Future.succeededFuture() : handle(message);
    if (message.needsAcknowledgement()) {
      unacknowledged.add(new Pending(message, System.nanoTime(), handled));
      handled.onSuccess(done -> acknowledge());
    }
  }

  /**
   * Tells whether this retained message has come already. {@link Subscriptions} asks for each one
   * twice, and the second copy could overwrite a newer message of QoS 0, so it is skipped.
   *
   * <p>If a message of QoS 1 has come between the two copies, it may be an older one from the
   * broker's queue. The second copy is then applied, to restore the retained state.
   */
  private boolean isDuplicateRetained(Received message) {
    if (!message.retained()) {
      if (message.needsAcknowledgement()) {
        retained.remove(message.topic());
      }
      return false;
    }
    CRC32 checksum = new CRC32();
    checksum.update(message.payload().getBytes());
    Long value = checksum.getValue();
    return retained.size() < MAX_RETAINED_TOPICS
        ? value.equals(retained.put(message.topic(), value))
        : value.equals(retained.replace(message.topic(), value));
  }

  private Future<?> handle(Received message) {
    addPending(1, message.payload().length());
    CompletableFuture<?>[] results =
        subscribers.stream()
            .map(subscriber -> subscriber.receive(message))
            .toArray(CompletableFuture<?>[]::new);
    return Future.fromCompletionStage(CompletableFuture.allOf(results), loop)
        .onComplete(done -> addPending(-1, -message.payload().length()));
  }

  private void addPending(int messages, int bytes) {
    pendingMessages += messages;
    pendingBytes += bytes;
    connection.pause(!stopped && (pendingMessages >= MAX_MESSAGES || pendingBytes >= MAX_BYTES));
  }

  private void acknowledge() {
    while (!unacknowledged.isEmpty() && unacknowledged.element().handled.succeeded()) {
      connection.acknowledge(unacknowledged.remove().message);
    }
  }

  /** Takes no more messages. The broker sends those of QoS 1 again on the next connection. */
  void stop() {
    stopped = true;
    connection.pause(false);
  }

  boolean isIdle() {
    return pendingMessages == 0 && unacknowledged.isEmpty();
  }

  /** Completes when the messages that have come so far are dealt with. */
  Future<?> caughtUp() {
    return unacknowledged.isEmpty() ? Future.succeededFuture() : unacknowledged.getLast().handled;
  }

  /** Returns how many messages have come at QoS 1. */
  long qos1Arrivals() {
    return qos1Arrivals;
  }

  long retainedArrivals() {
    return retainedArrivals;
  }

  /** Returns how long the oldest message has gone unacknowledged. */
  Duration longestWait() {
    return Duration.ofNanos(
        unacknowledged.isEmpty() ? 0 : System.nanoTime() - unacknowledged.element().arrival);
  }
}
