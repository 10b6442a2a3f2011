package coda.host.mqtt;

import coda.host.service.LinkStatus;
import coda.support.Escapes;
import coda.support.ExceptionMessages;
import coda.support.Prose;
import coda.support.text.Durations;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a broker that reconnects with exponential backoff. Messages are delivered at
 * least once in both directions. The session is persistent, so the broker keeps the messages of QoS
 * 1 that come during an outage.
 *
 * <p>Any thread may call the public methods. The state is confined to one event loop.
 */
public final class MqttLink {
  private static final long FIRST_RETRY_MILLIS = 250;
  private static final long LAST_RETRY_MILLIS = 10_000;

  /** The wait after a connection that a message may have ended. */
  private static final long QUICK_RETRY_MILLIS = 50;

  private static final Duration STUCK_AFTER = Duration.ofSeconds(10);
  private static final Duration GIVE_UP_AFTER = Duration.ofSeconds(30);

  /** So many connections in a row, each this short, point to a second client with the same id. */
  private static final int SHORT_CONNECTIONS = 3;

  private static final Duration SHORT_CONNECTION = Duration.ofSeconds(12);

  /** What became of a message that was to be published. */
  public enum Outcome {
    DELIVERED,
    /** Its deadline has passed, or a newer retained message has taken its place. */
    EXPIRED,
    /** The broker hangs up whenever it is sent. */
    REFUSED
  }

  /**
   * Who gets the messages of a link. Each subscriber gets all of them, on the link's event loop.
   */
  public interface Subscriber {
    /** Returns the topic filters, in the order in which their retained messages are to come. */
    List<String> filters();

    /** Tells whether one filter may have more retained messages than a broker will queue. */
    boolean mayHaveManyRetained();

    /** Takes a message. It is acknowledged when the result completes, and never if that fails. */
    CompletableFuture<?> receive(Received message);

    /** Follows each connection, once the retained messages have come. */
    default void connected() {}

    /** Follows the end of each connection. */
    default void disconnected() {}
  }

  private final Context loop;
  private final Dialer dialer;
  private final BrokerConnection.Login login;
  private final Consumer<String> console;
  private final SendQueue sendQueue = new SendQueue();
  private List<Subscriber> subscribers = List.of();
  private @Nullable Session session;
  private volatile LinkStatus status;
  private long retryMillis = FIRST_RETRY_MILLIS;
  private int shortConnections;
  private boolean closing;

  /** One connection, and what has come of it so far. */
  private static final class Session {
    final BrokerConnection connection;
    final Intake intake;
    final long start = System.nanoTime();

    /** Null until all subscriptions are made. */
    @Nullable List<String> refusedFilters;

    Session(BrokerConnection connection, Intake intake) {
      this.connection = connection;
      this.intake = intake;
    }
  }

  public MqttLink(
      Context loop, Broker broker, BrokerConnection.Login login, Consumer<String> console) {
    this.loop = loop;
    this.dialer = new Dialer(loop, broker);
    this.login = login;
    this.console = console;
    this.status = new LinkStatus("mqtt", broker.toString(), LinkStatus.State.DOWN, "connecting");
  }

  public LinkStatus status() {
    return status;
  }

  public boolean isConnected() {
    return status.state() != LinkStatus.State.DOWN;
  }

  /** Starts connecting, and returns at once. */
  public void open(List<Subscriber> all) {
    loop.runOnContext(
        run -> {
          subscribers = all;
          if (dialer.broker.authority() != null && !dialer.broker.tls()) {
            console.accept(
                "warning: --mqtt-ca has no effect, as this connection has no TLS\n  help: write mqtts://\n");
          }
          loop.owner().setPeriodic(1000, timer -> checkHealth());
          connect();
        });
  }

  private void connect() {
    if (!closing) {
      BrokerConnection.open(dialer, login)
          .onSuccess(this::onConnected)
          .onFailure(
              error ->
                  retry("cannot connect: " + ExceptionMessages.describe(error), nextRetryMillis()));
    }
  }

  private void onConnected(BrokerConnection connection) {
    if (closing) {
      connection.disconnect();
      return;
    }
    Session next = new Session(connection, new Intake(loop, connection, subscribers));
    session = next;
    connection.closed().onSuccess(reason -> onClosed(next, reason));
    Subscriptions.subscribeAll(connection, next.intake, subscribers)
        .onSuccess(
            refused -> {
              next.refusedFilters = refused;
              retryMillis = FIRST_RETRY_MILLIS;
              checkHealth();
              subscribers.forEach(Subscriber::connected);
              sendQueue.attach(connection);
            });
  }

  private void onClosed(Session ended, String reason) {
    session = null;
    subscribers.forEach(Subscriber::disconnected);
    if (sendQueue.detach()) {
      retry(reason, QUICK_RETRY_MILLIS);
      return;
    }
    boolean wasShort = System.nanoTime() - ended.start < SHORT_CONNECTION.toNanos();
    shortConnections = wasShort ? shortConnections + 1 : 0;
    String hint = "";
    if (shortConnections >= SHORT_CONNECTIONS) {
      hint =
          ended.refusedFilters == null
              ? ", again and again while subscribing; check the broker's access rules and log"
              : ", again and again; if another host runs on a copy of this data folder, give each its own --id";
    }
    retry(reason + hint, nextRetryMillis());
  }

  private long nextRetryMillis() {
    long millis = retryMillis;
    retryMillis = Math.min(2 * retryMillis, LAST_RETRY_MILLIS);
    return millis;
  }

  private void retry(String reason, long millis) {
    if (!closing) {
      setStatus(LinkStatus.State.DOWN, reason);
      loop.owner().setTimer(millis, timer -> connect());
    }
  }

  /**
   * Updates the status, and aborts a connection on which the broker no longer confirms messages.
   */
  private void checkHealth() {
    Session now = session;
    if (now == null || now.refusedFilters == null) {
      return;
    }
    String stuckFor = " for over " + Durations.write(STUCK_AFTER);
    if (now.intake.longestWait().compareTo(STUCK_AFTER) > 0) {
      setStatus(LinkStatus.State.STUCK, "a message has waited to be stored" + stuckFor);
    } else if (sendQueue.longestWait().compareTo(GIVE_UP_AFTER) > 0) {
      now.connection.abort(
          "the broker has confirmed no message for " + Durations.write(GIVE_UP_AFTER));
    } else if (sendQueue.longestWait().compareTo(STUCK_AFTER) > 0
        || now.connection.silence().compareTo(STUCK_AFTER) > 0) {
      setStatus(LinkStatus.State.STUCK, "the broker has not answered" + stuckFor);
    } else if (!now.refusedFilters.isEmpty()) {
      setStatus(
          LinkStatus.State.STUCK,
          "the broker has refused a subscription to "
              + Prose.abridged(now.refusedFilters, 3, "or")
              + "; check its access rules");
    } else {
      setStatus(LinkStatus.State.UP, null);
    }
  }

  private void setStatus(LinkStatus.State state, @Nullable String reason) {
    LinkStatus next = new LinkStatus(status.name(), status.address(), state, reason);
    if (!next.equals(status)) {
      status = next;
      String description =
          switch (state) {
            case UP -> "connected";
            case DOWN -> reason + "; trying again";
            case STUCK -> "stuck: " + reason;
          };
      console.accept(Escapes.visible(next.address() + ": " + description) + "\n");
    }
  }

  /**
   * Publishes a message after all earlier ones, however long that takes. The caller bounds how many
   * wait.
   */
  public CompletableFuture<Outcome> publish(Message message, Instant deadline) {
    CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    loop.runOnContext(run -> sendQueue.add(message, deadline, outcome));
    return outcome;
  }

  /**
   * Publishes from the link's event loop, ahead of the tasks that wait there. So a command does not
   * follow the acknowledgement of its cause.
   */
  public void publishAtOnce(Message message, Instant deadline) {
    sendQueue.add(message, deadline, new CompletableFuture<>());
  }

  /**
   * Stops taking messages, waits up to a grace period for those under way, and disconnects.
   *
   * @param moreToSend tells whether the caller has further messages to publish
   */
  public CompletableFuture<?> close(Duration grace, BooleanSupplier moreToSend) {
    CompletableFuture<Object> done = new CompletableFuture<>();
    long end = System.nanoTime() + grace.toNanos();
    loop.runOnContext(
        run -> {
          closing = true;
          Optional.ofNullable(session).ifPresent(last -> last.intake.stop());
          loop.owner()
              .setPeriodic(
                  10,
                  timer -> {
                    Session last = session;
                    if (last == null
                        || System.nanoTime() - end > 0
                        || (last.intake.isIdle()
                            && sendQueue.isEmpty()
                            && !moreToSend.getAsBoolean())) {
                      loop.owner().cancelTimer(timer);
                      (last == null ? Future.succeededFuture() : last.connection.disconnect())
                          .onComplete(done::complete);
                    }
                  });
        });
    return done;
  }
}
