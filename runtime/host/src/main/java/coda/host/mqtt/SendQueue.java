package coda.host.mqtt;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The messages that wait to be published or confirmed. The queue outlives connections: what a lost
 * connection left unconfirmed is sent again, in the same order.
 *
 * <p>It also detects poison messages. An MQTT 3 broker can refuse a message, such as one that is
 * too large, only by hanging up. So a message that was in flight when a connection ended becomes a
 * suspect, and is sent alone from then on. If {@link #MAX_HANG_UPS} connections in a row end right
 * after it, it is dropped.
 */
final class SendQueue {
  private static final int MAX_IN_FLIGHT = 10;
  static final int MAX_HANG_UPS = 5;
  private static final Duration HANG_UP_WITHIN = Duration.ofSeconds(5);

  private static final class Entry {
    final Message message;
    final Instant deadline;
    final CompletableFuture<MqttLink.Outcome> outcome;
    boolean suspect;
    int hangUps;
    long sentAt;

    Entry(Message message, Instant deadline, CompletableFuture<MqttLink.Outcome> outcome) {
      this.message = message;
      this.deadline = deadline;
      this.outcome = outcome;
    }
  }

  private final Deque<Entry> unsent = new ArrayDeque<>();
  private final Deque<Entry> inFlight = new ArrayDeque<>();

  /** The last poison message. One that is as large and has the same topic gets a single try. */
  private @Nullable Message refused;

  private @Nullable BrokerConnection connection;

  /**
   * Queues a message. A retained message is a state, so it replaces an unsent retained one on its
   * topic.
   */
  void add(Message message, Instant deadline, CompletableFuture<MqttLink.Outcome> outcome) {
    if (message.retained()) {
      List<Entry> outdated =
          unsent.stream()
              .filter(old -> old.message.retained() && old.message.topic().equals(message.topic()))
              .toList();
      unsent.removeAll(outdated);
      outdated.forEach(old -> old.outcome.complete(MqttLink.Outcome.EXPIRED));
    }
    unsent.add(new Entry(message, deadline, outcome));
    send();
  }

  /** Starts sending on a connection that has proved to work. */
  void attach(BrokerConnection working) {
    connection = working;
    send();
  }

  /**
   * Requeues the messages in flight after the connection has ended, and tells whether one of them
   * may have ended it.
   */
  boolean detach() {
    connection = null;
    boolean suspicious = !inFlight.isEmpty() && longestWait().compareTo(HANG_UP_WITHIN) < 0;
    while (!inFlight.isEmpty()) {
      Entry entry = inFlight.removeLast();
      entry.hangUps = entry.suspect && suspicious ? entry.hangUps + 1 : 0;
      entry.suspect = true;
      if (entry.hangUps < MAX_HANG_UPS) {
        unsent.addFirst(entry);
      } else {
        refused = entry.message;
        entry.outcome.complete(MqttLink.Outcome.REFUSED);
      }
    }
    return suspicious;
  }

  private void send() {
    while (connection != null && !unsent.isEmpty() && inFlight.size() < MAX_IN_FLIGHT) {
      Entry next = unsent.element();
      if (Instant.now().isAfter(next.deadline)) {
        unsent.remove().outcome.complete(MqttLink.Outcome.EXPIRED);
        continue;
      }
      if (isLikeRefused(next.message)) {
        next.suspect = true;
        next.hangUps = MAX_HANG_UPS - 1;
      }
      if (!inFlight.isEmpty() && (next.suspect || inFlight.element().suspect)) {
        return;
      }
      inFlight.add(unsent.remove());
      next.sentAt = System.nanoTime();
      connection.publish(next.message).onSuccess(answer -> confirm(next));
    }
  }

  private boolean isLikeRefused(Message message) {
    return refused != null
        && refused.topic().equals(message.topic())
        && refused.payload().length() <= message.payload().length();
  }

  private void confirm(Entry entry) {
    if (isLikeRefused(entry.message)) {
      refused = null;
    }
    inFlight.remove(entry);
    entry.outcome.complete(MqttLink.Outcome.DELIVERED);
    send();
  }

  /** Returns how long the oldest message in flight has gone unconfirmed. */
  Duration longestWait() {
    return Duration.ofNanos(inFlight.isEmpty() ? 0 : System.nanoTime() - inFlight.element().sentAt);
  }

  boolean isEmpty() {
    return unsent.isEmpty() && inFlight.isEmpty();
  }
}
