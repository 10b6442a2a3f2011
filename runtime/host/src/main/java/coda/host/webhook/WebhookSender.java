package coda.host.webhook;

import coda.host.service.DeviceLink;
import coda.host.service.DropLog;
import coda.host.service.LinkStatus;
import coda.host.service.Outbox;
import coda.host.store.EventQueue;
import coda.host.template.UnfitValueException;
import coda.support.text.Durations;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Sends the events of one webhook, one at a time and in order. A request that fails is repeated
 * with exponential backoff, until the event is too old. Any thread may call this.
 */
public final class WebhookSender implements Outbox.Publisher, DeviceLink {
  private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
  private static final Duration LAST_RETRY = Duration.ofMinutes(5);

  /**
   * The errors of a client that are no fault of the event. Time, or the operator, may mend them.
   */
  private static final Set<Integer> MENDABLE = Set.of(401, 403, 404, 405, 407, 408, 425, 429);

  /**
   * What a sender needs of the world.
   *
   * @param later runs a task after a delay
   */
  public record Setup(
      HttpClient client,
      InstantSource clock,
      BiConsumer<Duration, Runnable> later,
      DropLog drops,
      Consumer<String> console) {}

  private final Webhook hook;
  private final Setup setup;
  private final Outbox.Backlog backlog;
  private CompletableFuture<?> last = CompletableFuture.completedFuture(null);
  private volatile CompletableFuture<?> underWay = last;
  private volatile LinkStatus status;
  private volatile boolean stopped;

  /** Creates a sender, and has it take its events from an outbox that has yet to start. */
  public WebhookSender(Webhook hook, Outbox outbox, Setup setup) {
    this.hook = hook;
    this.setup = setup;
    this.status =
        new LinkStatus("webhook", hook.origin + " (" + hook.event + ")", LinkStatus.State.UP, null);
    this.backlog = outbox.publishTo(Set.of(hook.event), this);
  }

  @Override
  public synchronized CompletableFuture<?> publish(EventQueue.Item event) {
    last = last.thenComposeAsync(before -> send(event));
    return last;
  }

  private CompletableFuture<Void> send(EventQueue.Item event) {
    Delivery delivery = new Delivery(event);
    delivery.attempt();
    return delivery.done;
  }

  /** Starts no more requests. The result completes when the one under way, if any, has ended. */
  public CompletableFuture<?> stop() {
    stopped = true;
    return underWay;
  }

  /** The attempts at one event. */
  private final class Delivery {
    final CompletableFuture<Void> done = new CompletableFuture<>();
    private final EventQueue.Item event;
    private Duration backoff = FIRST_RETRY;

    Delivery(EventQueue.Item event) {
      this.event = event;
    }

    void attempt() {
      if (stopped) {
        return;
      }
      if (setup.clock.millis() - event.time() > hook.maxAge.toMillis()) {
        drop(
            DropLog.Cause.EXPIRED,
            "it is older than its max_age of " + Durations.write(hook.maxAge));
        return;
      }
      try {
        underWay =
            setup
                .client
                .sendAsync(hook.request(event.json()), HttpResponse.BodyHandlers.ofInputStream())
                .whenComplete(
                    (response, error) -> {
                      if (response == null) {
                        retry(LinkStatus.State.DOWN, describe(error), Duration.ZERO);
                      } else {
                        answered(response);
                      }
                    });
      } catch (UnfitValueException e) {
        drop(DropLog.Cause.UNDELIVERABLE, e.getMessage());
      }
    }

    private void answered(HttpResponse<InputStream> response) {
      try {
        response.body().close();
      } catch (IOException e) {
        // Only the status counts. The body is never read, as it may have no end.
      }
      int code = response.statusCode();
      if (code / 100 == 2) {
        setStatus(LinkStatus.State.UP, null);
        done.complete(null);
      } else if (code / 100 == 4 && !MENDABLE.contains(code)) {
        setStatus(LinkStatus.State.UP, null);
        drop(DropLog.Cause.UNDELIVERABLE, hook.origin + " refuses it with the status " + code);
      } else {
        retry(
            LinkStatus.State.STUCK,
            "it answers with the status " + code + advice(code),
            retryAfter(response));
      }
    }

    private void retry(LinkStatus.State state, String reason, Duration asked) {
      setStatus(state, reason);
      Duration delay = Collections.max(List.of(backoff, asked));
      backoff = Collections.min(List.of(backoff.multipliedBy(2), LAST_RETRY));
      if (!stopped) {
        setup.later.accept(delay, this::attempt);
      }
    }

    private void drop(DropLog.Cause cause, @Nullable String reason) {
      setup.drops.record(
          cause, event.app() + ": an event " + event.event() + " is dropped, as " + reason);
      done.complete(null);
    }
  }

  private static Duration retryAfter(HttpResponse<?> response) {
    return response
        .headers()
        .firstValue("Retry-After")
        .filter(seconds -> seconds.matches("\\d{1,4}"))
        .map(seconds -> Duration.ofSeconds(Long.parseLong(seconds)))
        .orElse(Duration.ZERO);
  }

  private static String advice(int code) {
    return switch (code) {
      case 301, 302, 303, 307, 308 -> "; redirects are not followed, so name the final URL";
      case 401, 403 -> "; check the token";
      case 404, 405 -> "; check the URL and the method";
      default -> "";
    };
  }

  /** The client's own messages may quote the request, and so a secret. */
  private static String describe(Throwable error) {
    Throwable cause = error instanceof CompletionException ? error.getCause() : error;
    if (cause instanceof HttpTimeoutException) {
      return "no answer came in time";
    } else if (cause instanceof SSLException) {
      return "TLS fails; check the server's certificate, and that it speaks https; --https-ca names a private authority";
    }
    return cause instanceof ConnectException
        ? "cannot connect; check the host and the port"
        : "the connection is lost";
  }

  private void setStatus(LinkStatus.State state, @Nullable String reason) {
    LinkStatus next = new LinkStatus(status.name(), status.address(), state, reason);
    if (!next.equals(status)) {
      status = next;
      setup.console.accept(
          next.address()
              + ": "
              + (reason == null ? "it answers again" : reason + "; trying again")
              + "\n");
    }
  }

  @Override
  public LinkStatus status() {
    return status;
  }

  @Override
  public List<String> problems() {
    return List.of();
  }

  @Override
  public long unpublished() {
    return backlog.size();
  }
}
