package coda.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.Predicate;
import coda.host.homeassistant.Endpoint;
import coda.host.homeassistant.HomeAssistantLink;
import coda.host.http.ApiServer;
import coda.host.sensors.Sensors;
import coda.host.service.DeviceLink;
import coda.host.service.HostControls;
import coda.host.service.HostService;
import coda.host.simulation.ScenarioSaver;
import coda.host.simulation.Simulator;
import coda.host.store.DataFolder;
import coda.host.store.Store;
import coda.host.zigbee.ZigbeeLink;
import coda.support.Escapes;
import coda.support.ExceptionMessages;
import coda.support.Prose;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemKeyCertOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A running host. It opens the data folder, starts the {@link HostService}, then its {@link
 * DeviceSource}s, and then the HTTP API. It stops them in the opposite order.
 */
public final class Server implements AutoCloseable {

  /** Longer than any verification that a client may be waiting for. */
  private static final int IDLE_MINUTES = 10;

  /** What to close, last first. */
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();

  private final Settings settings;

  private boolean leftUnstored;
  private CompletableFuture<Void> ended = new CompletableFuture<>();
  private String url = "";
  private @Nullable Simulator simulator;

  private Server(Settings settings) {
    this.settings = settings;
  }

  /**
   * Starts a host, and returns once the stored apps run and requests are accepted.
   *
   * @throws DiagnosticException if the data folder, a host file or the address cannot be used
   */
  public static Server start(Settings settings) {
    return start(settings, Server::open);
  }

  /** Starts a host whose steps can be undone. It has no devices. */
  public static Server simulate(Settings settings, ScenarioSaver saver) {
    return start(settings, server -> server.openSimulation(saver));
  }

  private static Server start(Settings settings, Consumer<Server> open) {
    Server server = new Server(settings);
    try {
      open.accept(server);
      return server;
    } catch (RuntimeException e) {
      server.close();
      throw e;
    }
  }

  private void open() {
    DataFolder folder =
        closeLater(DataFolder.open(settings.data().folder(), settings.data().name()));
    Store store = closeLater(folder.store());
    UUID identity = store.identity(settings.hostId());
    if (settings.data().resetsContext()) {
      store.drop(Store.HOST);
    }
    Vertx vertx = startVertx();

    List<DeviceSource> sources = deviceSources(vertx, identity);
    Set<Predicate> sensed = new HashSet<>();
    sources.forEach(source -> sensed.addAll(source.declare(settings.host())));
    HostService service = new HostService(setup(sensed), store);
    if (settings.observes()) {
      service.observeOnly();
    }
    List<DeviceSource.Feed> feeds =
        sources.stream().map(source -> source.attach(service, store)).toList();

    service.start();
    ended = service.ended();
    closeLater(() -> stop(service));
    for (DeviceSource.Feed feed : feeds) {
      closeLater(feed::stop);
      feed.start();
    }
    serve(
        eventLoop(vertx),
        service,
        service,
        folder,
        feeds.stream().flatMap(feed -> feed.links().stream()).toList());
  }

  private void openSimulation(ScenarioSaver saver) {
    DataFolder folder =
        closeLater(DataFolder.open(settings.data().folder(), settings.data().name()));
    Vertx vertx = startVertx();
    simulator = closeLater(new Simulator(setup(Set.of()), settings.data().folder(), saver));
    ended = simulator.ended();
    serve(eventLoop(vertx), simulator.service(), simulator, folder, List.of());
  }

  /** Returns the simulator of a host that {@link #simulate} has started. */
  public Simulator simulator() {
    return Objects.requireNonNull(simulator);
  }

  private HostService.Setup setup(Set<Predicate> sensed) {
    return new HostService.Setup(
        settings.host(),
        settings.limits(),
        sensed,
        settings.world() == Settings.World.SIMULATED,
        settings.console());
  }

  private Vertx startVertx() {
    Vertx vertx =
        Vertx.vertx(
            new VertxOptions()
                .setEventLoopPoolSize(2)
                .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
    closeLater(() -> vertx.close().await());
    return vertx;
  }

  /** Returns the sources of device facts that the settings ask for. */
  private List<DeviceSource> deviceSources(Vertx vertx, UUID identity) {
    List<DeviceSource> sources =
        new ArrayList<>(
            WebhookSource.of(settings.webhooks(), settings.authorities(), settings.console()));
    Settings.Mqtt mqtt = settings.mqtt();
    if (mqtt != null) {
      sources.add(new MqttSource(mqtt, identity, eventLoop(vertx), settings.console()));
    }
    List<HouseSource.LinkFactory> systems = new ArrayList<>();
    Endpoint homeAssistant = settings.homeAssistant();
    if (homeAssistant != null) {
      systems.add(
          (service, store) -> HomeAssistantLink.attach(homeAssistant, service, settings.console()));
    }
    ZigbeeLink.Setup zigbee = settings.zigbee();
    if (zigbee != null) {
      Context loop = eventLoop(vertx);
      systems.add(
          (service, store) ->
              new ZigbeeLink(zigbee, identity, loop, service.drops, settings.console()));
    }
    if (!systems.isEmpty()) {
      sources.add(new HouseSource(systems, settings.console()));
    }
    if (settings.world() == Settings.World.SENSED) {
      sources.add(new SensorSource(new Sensors(settings.data().folder()), settings.console()));
    }
    return sources;
  }

  private <T extends AutoCloseable> T closeLater(T resource) {
    resources.push(resource);
    return resource;
  }

  private static Context eventLoop(Vertx vertx) {
    CompletableFuture<Context> context = new CompletableFuture<>();
    vertx.deployVerticle(own -> Future.succeededFuture(context.complete(own))).await();
    return context.join();
  }

  private void stop(HostService service) throws InterruptedException, ExecutionException {
    service.stop();
    ended.exceptionally(reported -> null).get();
    Optional<String> storageFailure = service.storageFailure();
    leftUnstored = storageFailure.isPresent();
    if (storageFailure.isPresent()) {
      settings
          .console()
          .accept(
              Escapes.visible(
                      "error: the host stops with changes that are not stored: "
                          + storageFailure.get())
                  + "\n  help: the next start finds all that was acknowledged, and nothing later\n");
    } else if (service.outbox.waiting() > 0) {
      settings
          .console()
          .accept(
              "not yet published, and stored for the next start with --mqtt"
                  + (settings.webhooks().isEmpty() ? "" : " or --webhooks")
                  + (settings.homeAssistant() == null ? ": " : " or --home-assistant: ")
                  + Prose.count(service.outbox.waiting(), "event")
                  + "\n");
    }
  }

  /** Tells whether the host has been closed with changes that it could not store. */
  public boolean hasLeftChangesUnstored() {
    return leftUnstored;
  }

  private void serve(
      Context loop,
      HostService service,
      HostControls controls,
      DataFolder folder,
      List<DeviceLink> links) {
    Settings.Address address = settings.address();
    HttpServerOptions options =
        new HttpServerOptions()
            .setHost(address.bind())
            .setPort(address.port())
            .setHttp2ClearTextEnabled(false)
            .setIdleTimeout(IDLE_MINUTES)
            .setIdleTimeoutUnit(TimeUnit.MINUTES);
    if (address.tls() != null) {
      options
          .setSsl(true)
          .setKeyCertOptions(
              new PemKeyCertOptions()
                  .setCertPath(address.tls().certificate().toString())
                  .setKeyPath(address.tls().key().toString()));
    }
    ApiServer api =
        new ApiServer(
            loop,
            service,
            controls,
            new ApiServer.Setup(
                options,
                folder.token(DataFolder.Token.FULL, settings.environment()),
                folder.token(DataFolder.Token.READ, settings.environment()),
                address.rate(),
                links,
                settings.console()));
    String host = address.bind().contains(":") ? "[" + address.bind() + "]" : address.bind();
    try {
      if (address.tls() == null && !InetAddress.getByName(address.bind()).isLoopbackAddress()) {
        settings
            .console()
            .accept(
                "warning: other machines can reach this host, and its tokens would travel in the clear\n  help: pass --tls-cert and --tls-key\n");
      }
      url = (address.tls() == null ? "http://" : "https://") + host + ":" + api.listen().get();
    } catch (IOException | ExecutionException | InterruptedException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new DiagnosticException(
          Diagnostic.error(
              "listen",
              Span.startOf(new Source(host + ":" + address.port(), "")),
              "cannot listen: " + ExceptionMessages.describe(cause),
              cause instanceof IOException || address.tls() == null
                  ? "choose another --port or --bind"
                  : "--tls-cert and --tls-key take PEM files that belong together"));
    }
    closeLater(() -> api.close().await());
  }

  public String url() {
    return url;
  }

  /**
   * Returns a future that completes when the service stops. It fails after an error from which only
   * a restart recovers.
   */
  public CompletableFuture<Void> ended() {
    return ended;
  }

  /** Answers the requests under way, commits the last changes, and unlocks the data folder. */
  @Override
  public void close() {
    while (!resources.isEmpty()) {
      try {
        resources.pop().close();
      } catch (Exception e) {
        settings
            .console()
            .accept(Escapes.visible("while stopping: " + ExceptionMessages.describe(e)) + "\n");
      }
    }
  }
}
