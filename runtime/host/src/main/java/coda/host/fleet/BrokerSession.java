package coda.host.fleet;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.host.mqtt.Broker;
import coda.host.mqtt.BrokerConnection;
import coda.host.mqtt.Dialer;
import coda.host.mqtt.Message;
import coda.host.mqtt.Received;
import coda.support.ExceptionMessages;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.FileSystemOptions;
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

/**
 * A short connection to a fleet's broker, whose calls wait for their answers. Each may throw {@link
 * DiagnosticException}.
 */
final class BrokerSession implements AutoCloseable {
  private static final long TIMEOUT_SECONDS = 30;
  private static final long POLL_MILLIS = 50;
  private static final int MAX_ATTEMPTS = 4;

  private final Vertx vertx =
      Vertx.vertx(
          new VertxOptions()
              .setEventLoopPoolSize(1)
              .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
  private final Context loop = vertx.getOrCreateContext();
  private final Broker broker;
  private final FleetTopics topics;
  private final Dialer dialer;
  private final String id = "coda" + UUID.randomUUID().toString().replace("-", "").substring(0, 19);
  private final String echoTopic;
  private final BlockingQueue<Received> received = new LinkedBlockingQueue<>();
  private final BrokerConnection connection;

  BrokerSession(Broker broker, FleetTopics topics) {
    this.broker = broker;
    this.topics = topics;
    this.echoTopic = topics.echo(id);
    this.dialer = new Dialer(loop, broker);
    try {
      this.connection = connect();
    } catch (DiagnosticException e) {
      vertx.close();
      throw e;
    }
  }

  /**
   * Connects, and checks that a message to itself arrives. Moquette sometimes hangs up on a client
   * that sends right after connecting, so that is retried.
   */
  private BrokerConnection connect() {
    BrokerConnection.Login login =
        new BrokerConnection.Login(id, false, null, FleetMember.MAX_ORDER_BYTES);
    for (int attempt = 1; ; attempt++) {
      BrokerConnection opened =
          await(
              () ->
                  BrokerConnection.open(dialer, login)
                      .onSuccess(made -> made.onMessage(received::add)));
      try {
        subscribe(opened, List.of(echoTopic));
        sendEcho(opened);
        next(opened);
        return opened;
      } catch (DiagnosticException e) {
        if (attempt == MAX_ATTEMPTS || !opened.closed().isComplete()) {
          throw e;
        }
      }
    }
  }

  private void subscribe(BrokerConnection to, List<String> filters) {
    if (!await(
        () ->
            to.subscribe(
                filters.stream()
                    .map(filter -> new BrokerConnection.Subscription(filter, 0))
                    .toList()))) {
      throw noAccess();
    }
  }

  private void sendEcho(BrokerConnection to) {
    await(() -> to.publish(new Message(echoTopic, Buffer.buffer("end"), false)));
  }

  /** Makes a call on the connection's thread, and waits for its result. */
  private <T> T await(Supplier<Future<T>> call) {
    Promise<Void> turn = Promise.promise();
    Future<T> done = turn.future().compose(unused -> call.get());
    loop.runOnContext(turn::complete);
    try {
      return done.toCompletionStage().toCompletableFuture().get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException | InterruptedException e) {
      throw brokerError(
          "cannot use the broker: "
              + ExceptionMessages.describe(Objects.requireNonNullElse(e.getCause(), e)));
    }
  }

  private Received next(BrokerConnection from) {
    try {
      for (long waited = 0;
          waited < TimeUnit.SECONDS.toMillis(TIMEOUT_SECONDS) && !from.closed().isComplete();
          waited += POLL_MILLIS) {
        Received message = received.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (message != null) {
          return message;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw noAccess();
  }

  private DiagnosticException noAccess() {
    return brokerError(
        "the broker does not answer, or does not let this user read and write under coda/fleets/"
            + topics.fleet());
  }

  private DiagnosticException brokerError(String message) {
    return new DiagnosticException(
        Diagnostic.error(
            "mqtt",
            Span.startOf(new Source(broker.toString(), "")),
            message,
            "check --mqtt, its user and CODA_MQTT_PASSWORD, and --mqtt-ca"));
  }

  /**
   * Passes the retained messages under some filters to a reader, and returns their number. MQTT
   * does not mark the last one, so this publishes a message to itself, and reads until that
   * arrives.
   */
  int read(List<String> filters, BiConsumer<String, byte[]> reader) {
    subscribe(connection, filters);
    sendEcho(connection);
    int count = 0;
    for (Received message = next(connection);
        !message.topic().equals(echoTopic);
        message = next(connection)) {
      if (message.payload().length() > 0) {
        reader.accept(message.topic(), message.payload().getBytes());
        count++;
      }
    }
    await(() -> connection.unsubscribe(filters));
    return count;
  }

  /** Publishes a retained message, and waits until the broker confirms it. */
  void retain(String topic, byte[] payload) {
    await(() -> connection.publish(new Message(topic, Buffer.buffer(payload), true)));
  }

  @Override
  public void close() {
    await(connection::disconnect);
    vertx.close().await();
  }
}
