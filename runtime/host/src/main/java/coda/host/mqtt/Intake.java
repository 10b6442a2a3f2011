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
 * Takes the messages of one connection to the subscribers. Each is acknowledged only when all of
 * them have dealt with it, and in the order of arrival, as MQTT requires. While too many are under
 * way it stops reading, which is back pressure on the broker.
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

  private int messagesUnderWay;
  private long bytesUnderWay;
  private long queuedArrivals;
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
    queuedArrivals += message.needsAcknowledgement() ? 1 : 0;
    retainedArrivals += message.retained() ? 1 : 0;
    Future<?> handled = isSecondCopy(message) ? Future.succeededFuture() : handle(message);
    if (message.needsAcknowledgement()) {
      unacknowledged.add(new Pending(message, System.nanoTime(), handled));
      handled.onSuccess(done -> acknowledge());
    }
  }

  /**
   * {@link Subscriptions} asks for each retained message twice. The second copy may be overtaken by
   * news at QoS 0, so it is passed over. But if an older message from the broker's queue has come
   * between the two, the second one puts that right.
   */
  private boolean isSecondCopy(Received message) {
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
    count(1, message.payload().length());
    CompletableFuture<?>[] results =
        subscribers.stream()
            .map(subscriber -> subscriber.receive(message))
            .toArray(CompletableFuture<?>[]::new);
    return Future.fromCompletionStage(CompletableFuture.allOf(results), loop)
        .onComplete(done -> count(-1, -message.payload().length()));
  }

  private void count(int messages, int bytes) {
    messagesUnderWay += messages;
    bytesUnderWay += bytes;
    connection.pause(!stopped && (messagesUnderWay >= MAX_MESSAGES || bytesUnderWay >= MAX_BYTES));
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
    return messagesUnderWay == 0 && unacknowledged.isEmpty();
  }

  /** Completes when the messages that have come so far are dealt with. */
  Future<?> caughtUp() {
    return unacknowledged.isEmpty() ? Future.succeededFuture() : unacknowledged.getLast().handled;
  }

  /** Returns how many messages have come at QoS 1. */
  long queuedArrivals() {
    return queuedArrivals;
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
