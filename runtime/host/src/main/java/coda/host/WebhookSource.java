package coda.host;

import coda.host.https.Authorities;
import coda.host.service.DeviceLink;
import coda.host.service.HostService;
import coda.host.store.Store;
import coda.host.webhook.Webhook;
import coda.host.webhook.WebhookSender;
import java.net.http.HttpClient;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Connects a host to one webhook. It reports nothing, and only takes events. */
final class WebhookSource implements DeviceSource {
  /** How long a stopping host waits for the request that is under way. */
  private static final long GRACE_SECONDS = 2;

  private final Webhook hook;
  private final HttpClient client;
  private final Consumer<String> console;

  private WebhookSource(Webhook hook, HttpClient client, Consumer<String> console) {
    this.hook = hook;
    this.client = client;
    this.console = console;
  }

  static List<WebhookSource> of(
      List<Webhook> hooks, Authorities authorities, Consumer<String> console) {
    if (hooks.isEmpty()) {
      return List.of();
    }
    HttpClient client = authorities.newClient();
    return hooks.stream().map(hook -> new WebhookSource(hook, client, console)).toList();
  }

  private static void later(Duration delay, Runnable task) {
    CompletableFuture.delayedExecutor(delay.toMillis(), TimeUnit.MILLISECONDS).execute(task);
  }

  @Override
  public Feed attach(HostService service, Store store) {
    WebhookSender sender =
        new WebhookSender(
            hook,
            service.outbox,
            new WebhookSender.Setup(
                client, InstantSource.system(), WebhookSource::later, service.drops, console));
    return new Feed() {
      @Override
      public void start() {}

      @Override
      public List<DeviceLink> links() {
        return List.of(sender);
      }

      @Override
      public void stop() throws InterruptedException, ExecutionException {
        sender
            .stop()
            .handle((result, error) -> true)
            .completeOnTimeout(false, GRACE_SECONDS, TimeUnit.SECONDS)
            .get();
      }
    };
  }
}
