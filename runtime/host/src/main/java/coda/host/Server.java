package coda.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.host.fleet.FleetMember;
import coda.host.http.ApiServer;
import coda.host.mqtt.BrokerConnection;
import coda.host.mqtt.MqttBridge;
import coda.host.mqtt.MqttLink;
import coda.host.sensors.Sensors;
import coda.host.service.DeviceLink;
import coda.host.service.DeviceReport;
import coda.host.service.HostService;
import coda.host.store.DataFolder;
import coda.host.store.Store;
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
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/** A running host: its folder, its engine, and what feeds and serves that. */
public final class Server implements AutoCloseable {
  private static final Duration GRACE = Duration.ofSeconds(2);

  /** Longer than any verification that a client may be waiting for. */
  private static final int IDLE_MINUTES = 10;

  /** What to close, last first. */
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();

  private final Settings settings;
  private final List<DeviceLink> links = new ArrayList<>();
  private boolean leftUnstored;
  private CompletableFuture<Void> ended = new CompletableFuture<>();
  private String url = "";

  private Server(Settings settings) {
    this.settings = settings;
  }

  /**
   * Returns once the stored apps run and requests are taken, or throws {@link DiagnosticException}.
   */
  public static Server start(Settings settings) {

    Server server = new Server(settings);
    try {
      server.open();
      return server;
    } catch (RuntimeException e) {
      server.close();
      throw e;
    }
  }

  private void open() {
    DataFolder folder = closing(DataFolder.open(settings.data().folder(), settings.data().name()));
    Store store = closing(folder.store());
    Settings.Mqtt mqtt = settings.mqtt();
    UUID identity = store.identity(mqtt == null ? null : mqtt.hostId());
    if (settings.data().resetsContext()) {
      store.drop(Store.HOST);
    }
    Vertx vertx =
        Vertx.vertx(
            new VertxOptions()
                .setEventLoopPoolSize(2)
                .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
    closing(() -> vertx.close().await());

    Sensors sensors =
        settings.world() == Settings.World.SENSED ? new Sensors(settings.data().folder()) : null;
    if (sensors != null) {
      settings.host().source(sensors.hostFile());
    }
    HostService engine =
        new HostService(
            new HostService.Setup(
                settings.host(),
                settings.limits(),
                sensors == null ? Set.of() : Sensors.PREDICATES,
                settings.world() == Settings.World.SIMULATED,
                settings.console()),
            store);
    Runnable connect =
        mqtt == null ? () -> {} : prepareLink(eventLoop(vertx), mqtt, identity, engine, store);
    engine.start();
    ended = engine.ended();
    closing(() -> stop(engine));
    connect.run();
    if (sensors != null) {
      poll(sensors, engine);
    }
    serve(eventLoop(vertx), engine, folder);
  }

  private <T extends AutoCloseable> T closing(T part) {
    parts.push(part);
    return part;
  }

  private static Context eventLoop(Vertx vertx) {
    CompletableFuture<Context> context = new CompletableFuture<>();
    vertx.deployVerticle(own -> Future.succeededFuture(context.complete(own))).await();
    return context.join();
  }

  /**
   * Returns what opens the link. It is opened after the engine starts, and so is closed before that
   * stops.
   */
  private Runnable prepareLink(
      Context loop, Settings.Mqtt mqtt, UUID identity, HostService engine, Store store) {
    mqtt.mapping().warnings().forEach(warning -> settings.console().accept(warning.render()));
    FleetMember.Identity fleet = mqtt.fleet();
    // An MQTT 3 broker need not take a longer name for a client than 23 characters.
    String clientId = "coda" + identity.toString().replace("-", "").substring(0, 19);
    MqttLink link =
        new MqttLink(
            loop,
            mqtt.broker(),
            fleet == null
                ? new BrokerConnection.Login(clientId, true, null, MqttBridge.MAX_PAYLOAD)
                : new BrokerConnection.Login(
                    clientId, true, fleet.will(), FleetMember.MAX_ORDER_BYTES),
            settings.console());
    MqttBridge bridge = new MqttBridge(engine, store, mqtt.mapping(), link);
    links.add(bridge);
    return () -> {
      closing(() -> link.close(GRACE, () -> engine.outbox.waiting() > 0).get());
      link.open(
          fleet == null
              ? List.of(bridge)
              : List.of(bridge, closing(new FleetMember(fleet, engine, link, settings.console()))));
    };
  }

  private void stop(HostService engine) throws InterruptedException, ExecutionException {
    engine.stop();
    ended.exceptionally(reported -> null).get();
    Optional<String> trouble = engine.trouble();
    leftUnstored = trouble.isPresent();
    if (trouble.isPresent()) {
      settings
          .console()
          .accept(
              Escapes.visible(
                      "error: the host stops with changes that are not stored: " + trouble.get())
                  + "\n  help: the next start finds all that was acknowledged, and nothing later\n");
    } else if (engine.outbox.waiting() > 0) {
      settings
          .console()
          .accept(
              "not yet published, and stored for the next start with --mqtt: "
                  + Prose.count(engine.outbox.waiting(), "event")
                  + "\n");
    }
  }

  /** Tells whether the host has been closed with changes that it could not store. */
  public boolean hasLeftChangesUnstored() {
    return leftUnstored;
  }

  private void poll(Sensors sensors, HostService engine) {
    ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    closing(thread::shutdownNow);
    AtomicReference<String> lastComplaint = new AtomicReference<>("");
    long period = Sensors.PERIOD.toMillis();
    var unused =
        thread.scheduleWithFixedDelay(
            () -> {
              try {
                engine.report(DeviceReport.of(sensors.change()), false).join().stream()
                    .findFirst()
                    .ifPresent(
                        refusal -> {
                          throw refusal;
                        });
              } catch (RuntimeException e) {
                String complaint =
                    "the sensors' readings are passed over:\n"
                        + ExceptionMessages.describe(Objects.requireNonNullElse(e.getCause(), e))
                            .stripTrailing()
                        + "\n";
                if (!complaint.equals(lastComplaint.getAndSet(complaint))) {
                  settings.console().accept(complaint);
                }
              }
            },
            period,
            period,
            TimeUnit.MILLISECONDS);
  }

  private void serve(Context loop, HostService engine, DataFolder folder) {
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
            engine,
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
    closing(() -> api.close().await());
  }

  public String url() {
    return url;
  }

  /** Fails if the engine has met an error from which only a restart recovers. */
  public CompletableFuture<Void> ended() {
    return ended;
  }

  /** Answers the requests under way, stores all, and lets go of the folder. */
  @Override
  public void close() {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        settings
            .console()
            .accept(Escapes.visible("while stopping: " + ExceptionMessages.describe(e)) + "\n");
      }
    }
  }
}
