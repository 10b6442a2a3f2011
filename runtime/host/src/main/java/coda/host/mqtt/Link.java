package coda.host.mqtt;

import coda.context.support.Causes;
import coda.context.support.Escapes;
import coda.vm.bundle.Bundle;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.MqttClientOptions;
import io.vertx.mqtt.MqttClientWillOptions;
import io.vertx.mqtt.messages.MqttPublishMessage;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a broker that comes back by itself. Messages go both ways at least once, and the
 * broker keeps those that come while this is away. Its state belongs to one event loop.
 */
public final class Link {
  private static final long FIRST_RETRY_MILLIS = 250;
  private static final long LAST_RETRY_MILLIS = 10_000;
  private static final int MAX_IN_FLIGHT = 10;
  private static final int MAX_UNSENT = 10_000;
  private static final long MAX_UNSENT_BYTES = 2L * Bundle.MAX_BYTES;

  /** What a broker grants for a subscription that it refuses. */
  public static final int REFUSED = 0x80;

  /** A message, either way. */
  public record Message(String topic, Buffer payload, boolean retained) {}

  /** Who uses a link. */
  public interface User {
    /** Returns the topic filters, in the order in which their retained messages are to come. */
    List<String> topics();

    /** Takes a message, which is acknowledged once the result completes. */
    CompletableFuture<?> receive(Message message);

    default void connected() {}

    /** Returns a user for both. Each gets every message. */
    default User and(User other) {
      User first = this;
      return new User() {
        @Override
        public List<String> topics() {
          return Stream.concat(first.topics().stream(), other.topics().stream()).toList();
        }

        @Override
        public CompletableFuture<?> receive(Message message) {
          return CompletableFuture.allOf(first.receive(message), other.receive(message));
        }

        @Override
        public void connected() {
          first.connected();
          other.connected();
        }
      };
    }
  }

  private final Context loop;
  private final Broker broker;
  private final MqttClientOptions options;
  private final Consumer<String> console;
  private final Deque<Message> unsent = new ArrayDeque<>();
  private final Map<Integer, Message> inFlight = new LinkedHashMap<>();
  private long unsentBytes;
  private boolean sending;
  private volatile @Nullable MqttClient client;
  private long retryMillis = FIRST_RETRY_MILLIS;
  private String lastComplaint = "";
  private boolean closed;

  /**
   * Takes the name by which the broker knows this client, and the message, if any, that it is to
   * publish when the client vanishes.
   */
  public Link(
      Context loop, Broker broker, String id, @Nullable Message will, Consumer<String> console) {
    this.loop = loop;
    this.broker = broker;
    this.console = console;
    this.options = broker.options(id).setCleanSession(false);
    options.setAutoAck(false);
    if (will != null) {
      options.setWillOptions(
          new MqttClientWillOptions()
              .setTopic(will.topic)
              .setMessageBytes(will.payload)
              .setQos(1)
              .setRetain(will.retained));
    }
  }

  public boolean isConnected() {
    return client != null;
  }

  public void open(User user) {
    loop.runOnContext(run -> connect(user));
  }

  private void connect(User user) {
    if (closed) {
      return;
    }
    MqttClient next = MqttClient.create(loop.owner(), options);
    next.publishHandler(message -> receive(user, message))
        .publishCompletionHandler(this::confirm)
        .exceptionHandler(error -> {});
    next.subscribeCompletionHandler(
        answer -> {
          if (answer.grantedQoSLevels().contains(REFUSED)) {
            complain("the broker has refused a subscription; check its access rules");
          }
        });
    next.connect(broker.port(), broker.host())
        .timeout(2 * LAST_RETRY_MILLIS, TimeUnit.MILLISECONDS)
        .onComplete(
            result -> {
              if (result.failed()) {
                retry(user, "cannot connect: " + Causes.describe(result.cause()));
                return;
              }
              next.closeHandler(gone -> retry(user, "the connection is lost"));
              client = next;
              retryMillis = FIRST_RETRY_MILLIS;
              complain("connected");
              user.topics().forEach(topic -> next.subscribe(topic, 1));
              user.connected();
              pump();
            });
  }

  private void retry(User user, String reason) {
    client = null;
    sending = false;
    List<Message> unconfirmed = new ArrayList<>(inFlight.values());
    inFlight.clear();
    Collections.reverse(unconfirmed);
    unconfirmed.forEach(unsent::addFirst);
    if (!closed) {
      complain(reason + "; trying again");
      loop.owner().setTimer(retryMillis, timer -> connect(user));
      retryMillis = Math.min(2 * retryMillis, LAST_RETRY_MILLIS);
    }
  }

  private void complain(String news) {
    if (!news.equals(lastComplaint)) {
      console.accept(Escapes.visible(broker + ": " + news) + "\n");
    }
    lastComplaint = news;
  }

  private void receive(User user, MqttPublishMessage message) {
    MqttClient from = client;
    Future.fromCompletionStage(
            user.receive(new Message(message.topicName(), message.payload(), message.isRetain())),
            loop)
        .onComplete(
            done -> {
              if (message.qosLevel() != MqttQoS.AT_MOST_ONCE
                  && !closed
                  && (from == null || from == client)) {
                message.ack();
              }
            });
  }

  /**
   * Any thread may call this. If too many messages wait, the oldest is dropped, and someone is
   * told.
   */
  public void publish(Message message, Runnable onLoss) {
    loop.runOnContext(
        run -> {
          unsent.add(message);
          unsentBytes += message.payload.length();
          while (unsent.size() > MAX_UNSENT
              || (unsentBytes > MAX_UNSENT_BYTES && unsent.size() > 1)) {
            unsentBytes -= unsent.remove().payload.length();
            onLoss.run();
          }
          pump();
        });
  }

  private void pump() {
    MqttClient to = client;
    if (to == null || sending || unsent.isEmpty() || inFlight.size() >= MAX_IN_FLIGHT) {
      return;
    }
    Message message = unsent.remove();
    sending = true;
    to.publish(message.topic, message.payload, MqttQoS.AT_LEAST_ONCE, false, message.retained)
        .onComplete(
            result ->
                loop.runOnContext(
                    run -> {
                      if (result.succeeded() && to == client) {
                        inFlight.put(result.result(), message);
                      } else {
                        unsent.addFirst(message);
                      }
                      if (to == client) {
                        sending = false;
                      }
                      if (result.succeeded()) {
                        pump();
                      }
                    }));
  }

  private void confirm(int id) {
    // This follows the task that notes the message as in flight.
    loop.runOnContext(
        run -> {
          Message done = inFlight.remove(id);
          unsentBytes -= done == null ? 0 : done.payload.length();
          pump();
        });
  }

  /**
   * Waits a moment for what is yet to be confirmed, and leaves. The result tells whether all was.
   */
  public CompletableFuture<Boolean> close(Duration patience) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    long end = System.nanoTime() + patience.toNanos();
    loop.runOnContext(
        run ->
            loop.owner()
                .setPeriodic(
                    10,
                    timer -> {
                      MqttClient last = client;
                      boolean sent = unsent.isEmpty() && inFlight.isEmpty() && !sending;
                      if (sent || last == null || System.nanoTime() - end > 0) {
                        loop.owner().cancelTimer(timer);
                        closed = true;
                        (last == null ? Future.succeededFuture() : last.disconnect())
                            .onComplete(left -> done.complete(sent));
                      }
                    }));
    return done;
  }
}
