package coda.host.homeassistant;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.host.drive.Control;
import coda.host.house.HouseLink;
import coda.host.house.HouseListener;
import coda.host.service.DropLog;
import coda.host.service.HostService;
import coda.host.service.LinkStatus;
import coda.host.service.Outbox;
import coda.host.store.EventQueue;
import coda.support.Escapes;
import java.net.http.HttpClient;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows a Home Assistant, and calls its services. It reconnects with exponential backoff, and
 * each connection starts from a fresh snapshot.
 *
 * <p>Any thread may call the public methods. The state is confined to one thread, the loop. Time is
 * counted in calls of {@link #tick}, one each second.
 */
public final class HomeAssistantLink implements HouseLink {
  private static final int LONGEST_RETRY_SECONDS = 10;
  private static final int PING_AFTER_SECONDS = 10;
  static final int GIVE_UP_AFTER_SECONDS = 30;
  private static final int MAX_PROBLEMS = 100;

  /** A notification that waits for its turn. The result has the reason for which it is dropped. */
  private record Waiting(NotifyEvent event, CompletableFuture<Optional<String>> result) {}

  final ScheduledExecutorService loop = newLoop();

  private final Endpoint endpoint;
  private final Consumer<String> console;
  private final boolean ticksItself;
  private final HttpClient client;
  private final Deque<Waiting> notifications = new ArrayDeque<>();

  /** Why the last command to each property has failed, the latest last. */
  private final Map<Control, String> problems = new LinkedHashMap<>();

  private volatile LinkStatus status;
  private volatile Outbox.Backlog backlog = () -> 0;
  private volatile @Nullable String remotesProblem;
  private @Nullable HouseListener listener;
  private @Nullable Replica replica;
  private boolean isUp;
  private boolean isFinished;
  private int retrySeconds = 1;
  private int secondsUntilRetry;
  private int silentSeconds;
  private long messagesAtLastTick;

  /** Makes a link that also takes the {@code Notify} events of a service that has yet to start. */
  public static HouseLink attach(Endpoint endpoint, HostService service, Consumer<String> console) {
    HomeAssistantLink link = new HomeAssistantLink(endpoint, console, true);
    link.backlog =
        service.outbox.publishTo(
            Set.of(NotifyEvent.NAME), event -> link.publish(event, service.drops));
    return link;
  }

  HomeAssistantLink(Endpoint endpoint, Consumer<String> console, boolean ticksItself) {
    this.endpoint = endpoint;
    this.client = endpoint.newClient();
    this.console = console;
    this.ticksItself = ticksItself;
    this.status =
        new LinkStatus("home-assistant", endpoint.toString(), LinkStatus.State.DOWN, "connecting");
  }

  /** Returns a thread for connections. What it is given after its shutdown is dropped. */
  static ScheduledExecutorService newLoop() {
    return new ScheduledThreadPoolExecutor(
        1,
        work -> {
          Thread thread = new Thread(work, "home assistant");
          thread.setDaemon(true);
          return thread;
        },
        new ThreadPoolExecutor.DiscardPolicy());
  }

  @Override
  public void open(HouseListener target) {
    loop.execute(
        () -> {
          listener = target;
          connect();
        });
    if (ticksItself) {
      var unused = loop.scheduleWithFixedDelay(this::tick, 1, 1, TimeUnit.SECONDS);
    }
  }

  private void connect() {
    Replica next =
        new Replica(
            new ApiConnection(client, endpoint, loop),
            requireNonNull(listener),
            this::recordRefusedRemote);
    replica = next;
    remotesProblem = null;
    silentSeconds = 0;
    messagesAtLastTick = 0;
    next.connection.closeOnFailure(next.ready.thenRun(() -> onReady(next)));
    var unused = next.connection.closed.thenAccept(this::onClosed);
  }

  private void onReady(Replica current) {
    isUp = true;
    retrySeconds = 1;
    setStatus(LinkStatus.State.UP, null, "connected");
    requireNonNull(listener).linkUp();
    sendNextNotification(current);
  }

  private void onClosed(ApiException failure) {
    replica = null;
    boolean wasUp = isUp;
    isUp = false;
    if (isFinished) {
      return;
    }
    if (wasUp) {
      requireNonNull(listener).linkDown();
    }
    isFinished = failure.isFinal;
    secondsUntilRetry = retrySeconds;
    retrySeconds = Math.min(2 * retrySeconds, LONGEST_RETRY_SECONDS);
    String reason = Escapes.visible(endpoint.redact(failure.reason()));
    String help = failure.help + (isFinished ? "; then start the host again" : "");
    setStatus(
        LinkStatus.State.DOWN,
        reason + "; " + help,
        reason + (isFinished ? "" : "; trying again") + "\n  help: " + help);
  }

  /** Lets one second pass. */
  void tick() {
    Replica current = replica;
    if (current != null) {
      current.refresh();
      checkHealth(current.connection);
    } else if (!isFinished && --secondsUntilRetry <= 0) {
      connect();
    }
  }

  /** Pings a server that is silent, and gives the connection up if it stays so. */
  private void checkHealth(ApiConnection connection) {
    silentSeconds = connection.messagesReceived() == messagesAtLastTick ? silentSeconds + 1 : 0;
    messagesAtLastTick = connection.messagesReceived();
    if (silentSeconds < PING_AFTER_SECONDS) {
      if (isUp) {
        setStatus(LinkStatus.State.UP, null, "connected");
      }
    } else if (connection.isPaused()) {
      String reason = "reports have waited to be stored for over " + PING_AFTER_SECONDS + "s";
      setStatus(LinkStatus.State.STUCK, reason, "stuck: " + reason);
      silentSeconds = PING_AFTER_SECONDS - 1;
    } else if (silentSeconds >= GIVE_UP_AFTER_SECONDS) {
      connection.close(silence());
    } else if (silentSeconds == PING_AFTER_SECONDS && isUp) {
      var unused = connection.request("ping");
    }
  }

  static ApiException silence() {
    return ApiException.lost("Home Assistant has not answered for " + GIVE_UP_AFTER_SECONDS + "s");
  }

  private void setStatus(LinkStatus.State state, @Nullable String reason, String logged) {
    LinkStatus next = new LinkStatus(status.name(), status.address(), state, reason);
    if (!next.equals(status)) {
      console.accept(endpoint + ": " + logged + "\n");
      status = next;
    }
  }

  @Override
  public void send(String device, String property, Constant value) {
    loop.execute(
        () -> {
          if (isUp) {
            var unused =
                requireNonNull(replica)
                    .set(device, property, value)
                    .whenComplete(
                        (result, failure) ->
                            recordOutcome(new Control(device, property), refusal(failure)));
          }
        });
  }

  private synchronized void recordOutcome(Control control, Optional<String> refusal) {
    String before = problems.remove(control);
    if (refusal.isEmpty()) {
      return;
    }
    String problem =
        Escapes.visible(
                "Home Assistant cannot set "
                    + control.property()
                    + " of "
                    + control.device()
                    + ": "
                    + refusal.get())
            + "\n";
    problems.put(control, problem);
    if (!problem.equals(before)) {
      console.accept(problem);
    }
    if (problems.size() > MAX_PROBLEMS) {
      problems.remove(problems.keySet().iterator().next());
    }
  }

  /** Only the first is kept, since a token that may follow one remote may follow all. */
  private void recordRefusedRemote(String remote, Throwable failure) {
    Optional<String> refusal = refusal(failure);
    if (refusal.isPresent() && remotesProblem == null) {
      String problem =
          Escapes.visible(
                  "Home Assistant does not pass on the presses of " + remote + ": " + refusal.get())
              + "\n  help: a remote with no event entity needs the token of an administrator\n";
      remotesProblem = problem;
      console.accept(problem);
    }
  }

  /** Returns what Home Assistant has said against a command. A lost connection is no refusal. */
  private static Optional<String> refusal(@Nullable Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    return cause instanceof ApiConnection.CommandFailure
        ? Optional.ofNullable(cause.getMessage())
        : Optional.empty();
  }

  private CompletableFuture<?> publish(EventQueue.Item event, DropLog drops) {
    String dropped = event.app() + ": an event " + event.event() + " is dropped, as ";
    return sendNotification(event.json())
        .thenAccept(
            reason ->
                reason.ifPresent(why -> drops.record(DropLog.Cause.UNDELIVERABLE, dropped + why)));
  }

  /**
   * Sends the JSON of a {@code Notify} event after all earlier ones, however long the link is down.
   * The caller bounds how many wait.
   *
   * @return the reason for which it is dropped, if it is
   */
  CompletableFuture<Optional<String>> sendNotification(String json) {
    Waiting waiting;
    try {
      waiting = new Waiting(NotifyEvent.parse(json), new CompletableFuture<>());
    } catch (DiagnosticException e) {
      return CompletableFuture.completedFuture(
          Optional.of("it must have the string message, and may have the strings title and to"));
    }
    loop.execute(
        () -> {
          notifications.add(waiting);
          if (isUp && notifications.size() == 1) {
            sendNextNotification(requireNonNull(replica));
          }
        });
    return waiting.result;
  }

  /** A notification stays first until it is answered, so the next connection sends it again. */
  private void sendNextNotification(Replica current) {
    Waiting first = notifications.peek();
    if (first == null) {
      return;
    }
    var unused =
        first
            .event
            .call(current)
            .send(current.connection)
            .whenComplete(
                (result, failure) -> {
                  Optional<String> refusal = refusal(failure);
                  if (failure == null || refusal.isPresent()) {
                    notifications.remove();
                    first.result.complete(
                        refusal.map(reason -> "Home Assistant refuses it: " + reason));
                    sendNextNotification(current);
                  }
                });
  }

  @Override
  public LinkStatus status() {
    return status;
  }

  @Override
  public synchronized List<String> problems() {
    return Stream.concat(Stream.ofNullable(remotesProblem), problems.values().stream()).toList();
  }

  @Override
  public long unpublished() {
    return backlog.size();
  }

  @Override
  public void close() throws InterruptedException, ExecutionException {
    loop.submit(
            () -> {
              isFinished = true;
              if (replica != null) {
                replica.connection.close(ApiException.lost("the host stops"));
              }
            })
        .get();
    loop.shutdownNow();
  }
}
