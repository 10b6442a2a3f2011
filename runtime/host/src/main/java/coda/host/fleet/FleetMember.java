package coda.host.fleet;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.host.Query;
import coda.host.mqtt.Message;
import coda.host.mqtt.MqttLink;
import coda.host.mqtt.Received;
import coda.host.service.AppStatus;
import coda.host.service.HostService;
import coda.host.service.Notification;
import coda.support.Escapes;
import coda.support.ExceptionMessages;
import coda.support.Prose;
import coda.vm.bundle.Bundle;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import io.vertx.core.buffer.Buffer;
import java.security.PublicKey;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * A host's side of a fleet. It publishes the host's profile, presence and report, and executes the
 * orders that a trusted key has signed. One thread does all of this, so orders run one at a time.
 */
public final class FleetMember implements MqttLink.Subscriber, AutoCloseable {
  private static final long REPORT_MILLIS = 200;

  /**
   * A profile whose envelope or apps have changed goes out within a second. Other changes seldom
   * bear on a verdict, and wait this long.
   */
  private static final long PROFILE_SECONDS = 30;

  private static final int MAX_PROFILE_BYTES = 8 << 20;
  private static final int MAX_REFUSALS = 100;

  /** The largest order that a host takes in. */
  public static final int MAX_ORDER_BYTES = Bundle.MAX_BYTES + (1 << 16);

  private static final long MAX_WAITING_BYTES = 64 << 20;

  /** Who a host is, and whose orders it follows. */
  public record Identity(FleetTopics topics, String id, List<PublicKey> trusted) {
    public Identity {
      HostService.checkName(id);
    }

    /** Returns what the broker is to say when this host vanishes. */
    public Message will() {
      return new Message(topics.of(id, FleetTopics.Kind.PRESENCE), Buffer.buffer("offline"), true);
    }
  }

  /** What came of the latest order for an app. */
  private record Outcome(long version, OrderOutcome kind, String reason) {}

  private final Identity identity;
  private final HostService service;
  private final MqttLink link;
  private final Consumer<String> console;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread daemon = new Thread(task, "fleet");
            daemon.setDaemon(true);
            return daemon;
          });
  private final Map<String, Outcome> outcomes = new TreeMap<>();
  private final Map<String, Outcome> refusals = new TreeMap<>();
  private final AtomicBoolean reportDue = new AtomicBoolean();
  private final AtomicBoolean factsChanged = new AtomicBoolean();
  private final AtomicBoolean appsChanged = new AtomicBoolean();
  private final AtomicLong waitingBytes = new AtomicLong();

  /** The size from which the broker will not take a profile. */
  private volatile int refusedProfileSize = Integer.MAX_VALUE;

  private String publishedProfile = "";
  private long publishedEpoch;
  private long seconds;

  /**
   * How many of this host's own "online" messages have yet to come back. Any further one is from
   * another host with the same id.
   */
  private int pendingEchoes;

  public FleetMember(
      Identity identity, HostService service, MqttLink link, Consumer<String> console) {
    this.identity = identity;
    this.service = service;
    this.link = link;
    this.console = console;
    service.notifications.listen(
        notice -> {
          if (notice instanceof Notification.StatusChanged) {
            reportDue.set(true);
            appsChanged.set(true);
          } else if (notice instanceof Notification.Changed
              || notice instanceof Notification.Published) {
            factsChanged.set(true);
          }
        });
    every(
        REPORT_MILLIS,
        () -> {
          if (reportDue.getAndSet(false)) {
            report();
          }
        });
    every(
        1000,
        () -> {
          boolean due = ++seconds % PROFILE_SECONDS == 0;
          if (appsChanged.get()
              || (factsChanged.get()
                  && (due || service.envelopeEpoch().join() != publishedEpoch))) {
            refreshProfile();
          }
        });
  }

  /** Nothing is queued while the broker is away, since all is published anew when it is back. */
  private void every(long millis, Runnable work) {
    var unused =
        thread.scheduleWithFixedDelay(
            () -> {
              try {
                if (link.isConnected()) {
                  work.run();
                }
              } catch (CompletionException busy) {
                reportDue.set(true);
              }
            },
            millis,
            millis,
            TimeUnit.MILLISECONDS);
  }

  @Override
  public boolean mayHaveManyRetained() {
    return false;
  }

  @Override
  public List<String> filters() {
    return List.of(identity.will().topic(), identity.topics.order("+"));
  }

  @Override
  public void connected() {
    var unused = submit(this::announce);
  }

  private void announce() {
    publishProfile();
    report();
    pendingEchoes++;
    var unused = publish(FleetTopics.Kind.PRESENCE, "online");
  }

  /**
   * Another host with this id overwrites what this one has published, which must be put back when
   * it leaves.
   */
  private void onPresence(String word) {
    if (!word.equals("online")) {
      announce();
    } else if (pendingEchoes > 0) {
      pendingEchoes--;
    } else {
      console.accept(
          "warning: another host has joined the fleet as "
              + identity.id
              + "; give each its own --id\n");
    }
  }

  private CompletableFuture<MqttLink.Outcome> publish(FleetTopics.Kind kind, String payload) {
    return link.publish(
        new Message(identity.topics.of(identity.id, kind), Buffer.buffer(payload), true),
        Instant.MAX);
  }

  private void publishProfile() {
    publishedProfile = "";
    refreshProfile();
  }

  /** Publishes the profile if it differs from the last. */
  private void refreshProfile() {
    factsChanged.set(false);
    appsChanged.set(false);
    publishedEpoch = service.envelopeEpoch().join();
    String profile = ProfileJson.write(service.profile().join());
    if (profile.equals(publishedProfile)) {
      return;
    }
    publishedProfile = profile;
    if (profile.length() > MAX_PROFILE_BYTES) {
      console.accept(
          "warning: this host's profile is larger than the limit of "
              + (MAX_PROFILE_BYTES >> 20)
              + " MB, so `fleet verify` cannot judge it\n");
    }
    boolean fits = profile.length() <= MAX_PROFILE_BYTES && profile.length() < refusedProfileSize;
    var unused =
        publish(FleetTopics.Kind.PROFILE, fits ? profile : "{}")
            .thenAccept(
                outcome -> {
                  if (outcome == MqttLink.Outcome.REFUSED && fits) {
                    refusedProfileSize = profile.length();
                    console.accept(
                        "warning: the broker hangs up on this host's profile of "
                            + Prose.count(profile.length(), "character")
                            + ", so `fleet verify` cannot judge it\n");
                    var unusedRetry = submit(this::publishProfile);
                  }
                });
  }

  private void report() {
    var unused =
        publish(
            FleetTopics.Kind.REPORT,
            Json.line(
                Json.objects(
                        "apps",
                        service.apps().join().stream()
                            .map(
                                app ->
                                    Json.string("name", app.name())
                                        .and(Json.string("state", ResultJson.word(app.state())))
                                        .and(Json.string("reason", app.reason()))
                                        .and(Json.string("sha256", app.digest())))
                            .toList())
                    .and(fieldOf("orders", outcomes))
                    .and(fieldOf("refused", refusals))
                    .and(
                        Json.strings(
                            "trusts", identity.trusted.stream().map(SigningKeys::text).toList()))));
  }

  private static Json.Fields fieldOf(String name, Map<String, Outcome> byApp) {
    return Json.objects(
        name,
        byApp.entrySet().stream()
            .map(
                order ->
                    Json.string("app", order.getKey())
                        .and(Json.number("version", order.getValue().version))
                        .and(Json.string("outcome", order.getValue().kind.word()))
                        .and(Json.string("reason", order.getValue().reason)))
            .toList());
  }

  /**
   * An order is retained, and so comes again at the next connection. It is acknowledged at once,
   * since the messages of devices would otherwise wait for its verification.
   */
  @Override
  public CompletableFuture<?> receive(Received message) {
    String prefix = identity.topics.order("");
    if (message.topic().equals(identity.will().topic()) && !message.retained()) {
      var unused = submit(() -> onPresence(message.payload().toString()));
    } else if (message.topic().startsWith(prefix) && message.size() > 0) {
      long bytes = (long) message.payload().length() + message.topic().length();
      boolean tooMany = waitingBytes.addAndGet(bytes) > MAX_WAITING_BYTES;
      CompletableFuture<?> followed =
          submit(() -> onOrder(message.topic().substring(prefix.length()), message))
              .thenRun(() -> waitingBytes.addAndGet(-bytes));
      if (tooMany) {
        return followed;
      }
    }
    return CompletableFuture.completedFuture(message);
  }

  /** Runs work on this member's thread, unless that has been stopped. The result never fails. */
  private CompletableFuture<?> submit(Runnable work) {
    try {
      return CompletableFuture.runAsync(work, thread).exceptionally(stopping -> null);
    } catch (RejectedExecutionException stopped) {
      return CompletableFuture.completedFuture(work);
    }
  }

  private void onOrder(String app, Received received) {
    byte[] message = received.payload().getBytes();
    try {
      if (received.size() > MAX_ORDER_BYTES) {
        throw new FleetOrder.Untrusted(
            "it is larger than the limit of " + (Bundle.MAX_BYTES >> 20) + " MB");
      }

      FleetOrder order = FleetOrder.verify(message, identity.trusted);
      if (!order.fleet().equals(identity.topics.fleet()) || !order.app().equals(app)) {
        throw new FleetOrder.Untrusted(
            "it was signed for " + order.app() + " in the fleet " + order.fleet());
      }
      long newest = storedVersion("seen", app);
      if (order.version() < newest) {
        throw new FleetOrder.Untrusted(
            "its version " + order.version() + " is older than " + newest);
      }
      refusals.remove(app);
      outcomes.put(app, execute(order));
    } catch (FleetOrder.Untrusted e) {
      String reason = requireNonNull(e.getMessage());
      Outcome refusal =
          new Outcome(
              FleetOrder.parseUnverified(message).map(FleetOrder::version).orElse(0L),
              OrderOutcome.REFUSED,
              reason);
      if ((refusals.size() < MAX_REFUSALS || refusals.containsKey(app))
          && !refusal.equals(refusals.put(app, refusal))) {
        console.accept(
            Escapes.visible("an order for " + Prose.shortened(app, 64) + " is refused: " + reason)
                + "\n");
      }
    }
    reportDue.set(true);
  }

  /**
   * Executes an order, unless that has been done. An order comes again at each connection, so one
   * that was rejected or not selected is then tried again.
   */
  private Outcome execute(FleetOrder order) {
    String app = order.app();
    long version = order.version();
    Outcome done =
        new Outcome(version, order.removes() ? OrderOutcome.REMOVED : OrderOutcome.DEPLOYED, "");
    try {
      if (storedVersion("done", app) == version) {
        return done;
      }
      service.putSetting(key("seen", app), Long.toString(version)).join();
      if (order.where() != null
          && service
              .answer(Query.parse(new Source("--where", order.where())), null)
              .join()
              .isEmpty()) {
        return new Outcome(version, OrderOutcome.NOT_SELECTED, "");
      }
      if (!order.removes()) {
        Verdict verdict = service.deploy(app, order.bundle(), true, Set.of()).join().verdict();
        if (!verdict.isViable()) {
          return new Outcome(
              version,
              verdict.outcome() == Verdict.Outcome.REJECTED
                  ? OrderOutcome.REJECTED
                  : OrderOutcome.UNDECIDED,
              FleetVerifier.reasonOf(verdict));
        }
      } else if (service.apps().join().stream().anyMatch(status -> status.name().equals(app))) {
        service.undeploy(app).join();
      }
      service.putSetting(key("done", app), Long.toString(version)).join();
      return service.apps().join().stream()
          .filter(status -> status.name().equals(app) && status.state() == AppStatus.State.FAILED)
          .map(status -> new Outcome(version, OrderOutcome.FAILED, requireNonNull(status.reason())))
          .findFirst()
          .orElse(done);
    } catch (CompletionException | DiagnosticException e) {
      Throwable cause = e instanceof CompletionException ? requireNonNull(e.getCause()) : e;
      return new Outcome(
          version,
          OrderOutcome.ERROR,
          ExceptionMessages.describe(cause).lines().findFirst().orElse(""));
    }
  }

  private String key(String what, String app) {
    return "fleet/" + identity.topics.fleet() + "/" + app + "/" + what;
  }

  private long storedVersion(String what, String app) {
    return service.setting(key(what, app)).join().map(Long::valueOf).orElse(-1L);
  }

  /** A broker publishes no will for a client that leaves in good order. */
  @Override
  public void close() {
    thread.shutdownNow();
    var unused = link.publish(identity.will(), Instant.MAX);
  }
}
