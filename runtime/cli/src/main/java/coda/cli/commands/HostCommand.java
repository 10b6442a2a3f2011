package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.host.Plugins;
import coda.host.Server;
import coda.host.Settings;
import coda.host.fleet.FleetMember;
import coda.host.fleet.FleetTopics;
import coda.host.fleet.SigningKeys;
import coda.host.homeassistant.Endpoint;
import coda.host.https.Authorities;
import coda.host.mqtt.Broker;
import coda.host.mqtt.Mapping;
import coda.host.webhook.Webhook;
import coda.host.webhook.WebhookFile;
import coda.host.zigbee.ZigbeeLink;
import coda.lang.modules.ModuleLoader;
import coda.support.text.SourceFiles;
import coda.vm.Host;
import coda.vm.exec.ResourceQuota;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "host",
    description = "Run deployed apps for good, behind an HTTP API.",
    sortOptions = false)
public final class HostCommand extends Subcommand {
  static final Duration ACTIVATION = Duration.ofSeconds(1);
  static final long RATE = 10_000;

  private static final long MEGABYTE = 1 << 20;
  private static final long MAX_STEPS = 100_000_000;
  private static final long MAX_FACT_BYTES = 16 * MEGABYTE;
  private static final long MAX_DERIVED_BY_APP = 1_000_000;

  /** Unless a flag says otherwise, rules may derive one fact for each so many bytes of the heap. */
  private static final long HEAP_FOR_A_FACT = 200;

  @Option(names = "--host", paramLabel = "H", description = HostFlags.HOST_HELP)
  private @Nullable String hostFiles;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder for apps, facts and tokens (default: data).")
  private String data = ConnectionFlags.DEFAULT_DATA;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port; 0 picks a free one (default: 7070).")
  private int port = ConnectionFlags.DEFAULT_PORT;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "The address to listen on (default: 127.0.0.1).")
  private String bind = "127.0.0.1";

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Serve HTTPS with this PEM certificate chain.")
  private @Nullable String certificate;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "Its PEM private key.")
  private @Nullable String key;

  @Option(names = "--sensors", description = "Keep facts about this machine current.")
  private boolean sensors;

  @Option(names = "--observe", description = "Drive no device, and log what would have been sent.")
  private boolean observes;

  @Option(
      names = "--home-assistant",
      paramLabel = "URL",
      description =
          "Follow and drive the devices of a Home Assistant. The token is "
              + Endpoint.TOKEN_VARIABLE
              + ".")
  private @Nullable String homeAssistant;

  @Option(
      names = "--zigbee2mqtt",
      paramLabel = "URL",
      description =
          "Follow and drive the devices of a Zigbee2MQTT: mqtt[s]://[USER@]HOST[:PORT][/BASE].")
  private @Nullable String zigbee;

  @Mixin private RoomsFlag rooms = new RoomsFlag();

  @Mixin private MqttFlags mqtt = new MqttFlags();

  @Option(
      names = "--mqtt-map",
      paramLabel = "FILE",
      description = "Which topics are which facts and events, as JSON.")
  private @Nullable String mapping;

  @Option(
      names = "--webhooks",
      paramLabel = "FILE",
      description = "Which events are sent to which URLs, as JSON.")
  private @Nullable String webhooks;

  @Mixin private AuthoritiesFlag https = new AuthoritiesFlag();

  @Option(names = "--fleet", paramLabel = "NAME", description = "Join this fleet at the broker.")
  private @Nullable String fleet;

  @Option(
      names = "--id",
      paramLabel = "ID",
      description = "This host's name at the broker, and in its fleet.")
  private @Nullable String id;

  @Option(
      names = "--trust",
      paramLabel = "KEY",
      description = "A .pub file, whose orders it follows. It may be given again.")
  private List<String> trusted = new ArrayList<>();

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description = "Take externs from the jars in this directory.")
  private @Nullable String plugins;

  @Option(
      names = "--reset-context",
      description = "Drop the stored changes to the host's facts. Apps keep theirs.")
  private boolean resetsContext;

  @Option(
      names = "--max-rate",
      paramLabel = "N",
      converter = PositiveConverters.Count.class,
      description = "The requests a second for each token (default: 10000).")
  private long rate = RATE;

  @Option(
      names = "--max-time",
      paramLabel = "S",
      converter = PositiveConverters.Seconds.class,
      description = "The seconds that one activation may take (default: 1).")
  private Duration time = ACTIVATION;

  @Option(
      names = "--max-memory",
      paramLabel = "MB",
      converter = PositiveConverters.Count.class,
      description = "What one activation may allocate (default: a quarter of the heap).")
  private long megabytes = defaultMegabytes();

  @Mixin private HostFlags limits = new HostFlags();

  public HostCommand(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    Server server = Server.start(settings());
    try (server) {
      awaitSignal(
          server,
          () -> {
            workspace.out().print("listening on " + server.url() + "\n");
            workspace.out().flush();
          });
    }
    return server.hasLeftChangesUnstored() ? ExitCode.LIMIT : ExitCode.DONE;
  }

  /**
   * Waits until a signal stops the server. {@code ready} runs once the signal handlers are
   * installed.
   */
  static void awaitSignal(Server server, Runnable ready) {
    CompletableFuture<Void> asked = new CompletableFuture<>();
    Stream.of("TERM", "INT")
        .forEach(signal -> Signals.register(signal, () -> asked.complete(null)));
    ready.run();
    CompletableFuture.anyOf(asked, server.ended()).join();
  }

  static long defaultMegabytes() {
    return Runtime.getRuntime().maxMemory() / 4 / MEGABYTE;
  }

  static ResourceQuota.Limits limits(Duration time, long megabytes) {
    return new ResourceQuota.Limits(
        time,
        Math.min(megabytes, Integer.MAX_VALUE) * MEGABYTE,
        MEGABYTE,
        MAX_FACT_BYTES,
        MAX_DERIVED_BY_APP);
  }

  private FleetMember.@Nullable Identity identity() {
    return fleet == null || id == null
        ? null
        : new FleetMember.Identity(
            new FleetTopics(fleet),
            id,
            trusted.stream()
                .map(file -> SigningKeys.readPublic(FleetCommand.keyFile(file, workspace)))
                .toList());
  }

  private List<Webhook> webhooks() {
    return webhooks == null
        ? List.of()
        : WebhookFile.read(
            SourceFiles.read(workspace.resolve(webhooks), webhooks, ModuleLoader.MAX_MEGABYTES),
            System.getenv());
  }

  private Settings settings() {
    Optional<Broker> broker = mqtt.broker(workspace);
    require(port >= 0 && port < 1 << 16, "--port takes a number from 0 to 65535");
    require((certificate == null) == (key == null), "--tls-cert and --tls-key go together");
    require(mapping == null || broker.isPresent(), "--mqtt-map needs --mqtt");
    require(
        fleet == null ? trusted.isEmpty() : id != null && !trusted.isEmpty() && broker.isPresent(),
        "--fleet, --id and --trust go together, and need --mqtt");
    require(id == null || broker.isPresent() || zigbee != null, "--id needs --mqtt");
    require(!rooms.isGiven() || zigbee != null, "--rooms needs --zigbee2mqtt");
    Host.Builder host =
        limits
            .builder(hostFiles, workspace)
            .onProgress(line -> {})
            .maxSteps(MAX_STEPS * Math.max(1, time.toSeconds()))
            .maxDerivedFacts(limits.maxFacts(Runtime.getRuntime().maxMemory() / HEAP_FOR_A_FACT));
    limits.onSystemClock(host);
    if (plugins != null) {
      Plugins.load(workspace.resolve(plugins), plugins, host);
    }
    Mapping topics =
        mapping == null
            ? Mapping.NONE
            : Mapping.of(
                SourceFiles.read(workspace.resolve(mapping), mapping, ModuleLoader.MAX_MEGABYTES));
    Settings.Tls tls =
        certificate == null || key == null
            ? null
            : new Settings.Tls(workspace.existing(certificate), workspace.existing(key));
    Authorities authorities = https.authorities(workspace);
    return new Settings(
        host,
        limits(time, megabytes),
        new Settings.Data(workspace.resolve(data), data, resetsContext),
        new Settings.Address(bind, port, tls, rate),
        sensors ? Settings.World.SENSED : Settings.World.REAL,
        observes,
        broker.map(found -> new Settings.Mqtt(found, topics, id, identity())).orElse(null),
        webhooks(),
        authorities,
        homeAssistant == null ? null : Endpoint.parse(homeAssistant, authorities, System.getenv()),
        zigbee == null
            ? null
            : new ZigbeeLink.Setup(mqtt.zigbee(zigbee, workspace), rooms.rooms(workspace), id),
        System.getenv(),
        this::say);
  }

  /** A host goes on when its own log cannot be written. */
  private synchronized void say(String lines) {
    try {
      workspace.err().report(lines);
      workspace.err().flush();
    } catch (UncheckedIOException e) {
      // There is nowhere left to say so.
    }
  }
}
