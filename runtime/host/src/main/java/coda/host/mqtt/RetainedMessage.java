package coda.host.mqtt;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.ExceptionMessages;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Fetches the retained message of one topic, over a connection of its own. */
public final class RetainedMessage {
  /** MQTT does not say that a topic has no message. A broker that is this long silent has none. */
  private static final Duration SILENCE = Duration.ofSeconds(3);

  private static final long POLL_MILLIS = 100;
  private static final long TIMEOUT_SECONDS = 120;

  private RetainedMessage() {}

  /**
   * Waits for the message, and returns nothing if there is none.
   *
   * @throws DiagnosticException if the broker cannot be used
   */
  public static Optional<Received> fetch(Broker broker, String topic, int maxPayload) {
    Vertx vertx =
        Vertx.vertx(
            new VertxOptions()
                .setEventLoopPoolSize(1)
                .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
    try {
      Context loop = vertx.getOrCreateContext();
      String id = "coda" + UUID.randomUUID().toString().replace("-", "").substring(0, 19);
      BrokerConnection.Login login = new BrokerConnection.Login(id, false, null, maxPayload);
      Promise<Void> turn = Promise.promise();
      Future<Optional<Received>> fetched =
          turn.future()
              .compose(unused -> BrokerConnection.open(new Dialer(loop, broker), login))
              .compose(
                  connection -> await(vertx, connection, topic).eventually(connection::disconnect));
      loop.runOnContext(turn::complete);
      return fetched
          .toCompletionStage()
          .toCompletableFuture()
          .get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException | InterruptedException e) {
      throw new DiagnosticException(
          Diagnostic.error(
              "mqtt",
              Span.startOf(new Source(broker.toString(), "")),
              "cannot use the broker: "
                  + ExceptionMessages.describe(Objects.requireNonNullElse(e.getCause(), e)),
              "check that it runs there; if it needs a login, write mqtt://USER@HOST and set CODA_MQTT_PASSWORD"));
    } finally {
      vertx.close().await();
    }
  }

  private static Future<Optional<Received>> await(
      Vertx vertx, BrokerConnection connection, String topic) {
    Promise<Optional<Received>> message = Promise.promise();
    connection.onMessage(received -> message.tryComplete(Optional.of(received)));
    connection.closed().onSuccess(message::tryFail);
    connection
        .subscribe(List.of(new BrokerConnection.Subscription(topic, 0)))
        .onSuccess(
            granted ->
                vertx.setPeriodic(
                    POLL_MILLIS,
                    timer -> {
                      if (!granted || connection.silence().compareTo(SILENCE) > 0) {
                        message.tryComplete(Optional.empty());
                      }
                    }));
    return message.future();
  }
}
