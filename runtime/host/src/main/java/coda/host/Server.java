package coda.host;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.support.Causes;
import coda.context.support.Escapes;
import coda.host.engine.Engine;
import coda.host.fleet.Member;
import coda.host.http.Api;
import coda.host.mqtt.Bridge;
import coda.host.mqtt.Link;
import coda.host.sensors.Sensors;
import coda.host.store.DataFolder;
import coda.host.store.Store;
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
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** A running host: its folder, its engine, and what feeds and serves that. */
public final class Server implements AutoCloseable {
  private static final Duration GRACE = Duration.ofSeconds(2);

  /** Longer than any verification that a client may be waiting for. */
  private static final int IDLE_MINUTES = 10;

  /** What to close, last first. */
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();

  private final Settings settings;
  private final Map<String, Supplier<Number>> gauges = new HashMap<>();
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
    String id = store.id();
    if (settings.data().resetsContext()) {
      store.drop(Store.HOST);
    }
    Vertx vertx =
        Vertx.vertx(
            new VertxOptions()
                .setEventLoopPoolSize(2)
                .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
    closing(() -> vertx.close().await());
    Settings.Mqtt mqtt = settings.mqtt();
    Link link = mqtt == null ? null : link(eventLoop(vertx), mqtt, id);
    Sensors sensors =
        settings.world() == Settings.World.SENSED ? new Sensors(settings.data().folder()) : null;
    if (sensors != null) {
      settings.host().source(sensors.hostFile());
    }
    Engine engine =
        new Engine(
            new Engine.Setup(
                settings.host(),
                settings.limits(),
                sensors == null ? Set.of() : Sensors.PREDICATES,
                settings.world() == Settings.World.SIMULATED,
                settings.console()),
            store);
    if (mqtt != null && link != null) {
      join(engine, link, mqtt);
    }
    engine.start();
    ended = engine.ended();
    closing(
        () -> {
          engine.stop();
          ended.exceptionally(reported -> null).get();
        });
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

  /** An MQTT 3 broker need not take a longer name for a client than 23 characters. */
  private Link link(Context loop, Settings.Mqtt mqtt, String id) {
    Link link =
        new Link(
            loop,
            mqtt.broker(),
            "coda" + id.replace("-", "").substring(0, 19),
            mqtt.fleet() == null ? null : mqtt.fleet().will(),
            settings.console());
    closing(() -> link.close(GRACE).get());
    return link;
  }

  private void join(Engine engine, Link link, Settings.Mqtt mqtt) {
    Bridge bridge = new Bridge(engine, mqtt.mapping(), link, settings.console());
    gauges.put("coda.mqtt.connected", () -> link.isConnected() ? 1 : 0);
    gauges.put("coda.mqtt.refused", bridge::refused);
    link.open(
        mqtt.fleet() == null
            ? bridge
            : bridge.and(closing(new Member(mqtt.fleet(), engine, link, settings.console()))));
  }

  private void poll(Sensors sensors, Engine engine) {
    ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    closing(thread::shutdownNow);
    AtomicReference<String> lastComplaint = new AtomicReference<>("");
    long period = Sensors.PERIOD.toMillis();
    var unused =
        thread.scheduleWithFixedDelay(
            () -> {
              try {
                engine.feed(sensors.change()).join();
              } catch (RuntimeException e) {
                String complaint =
                    "the sensors' readings are passed over:\n"
                        + Causes.describe(Objects.requireNonNullElse(e.getCause(), e))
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

  private void serve(Context loop, Engine engine, DataFolder folder) {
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
    Api api =
        new Api(
            loop,
            engine,
            new Api.Setup(
                options,
                folder.token(DataFolder.Token.FULL, settings.environment()),
                folder.token(DataFolder.Token.READ, settings.environment()),
                address.rate(),
                gauges,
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
              "cannot listen: " + Causes.describe(cause),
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
        settings.console().accept(Escapes.visible("while stopping: " + Causes.describe(e)) + "\n");
      }
    }
  }
}
