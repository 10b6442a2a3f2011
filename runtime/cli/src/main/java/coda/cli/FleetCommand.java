package coda.cli;

import coda.cli.remote.Client;
import coda.context.Source;
import coda.context.host.Query;
import coda.context.support.Escapes;
import coda.context.support.Prose;
import coda.context.text.SourceFiles;
import coda.host.fleet.Census;
import coda.host.fleet.Fleet;
import coda.host.fleet.Keys;
import coda.host.fleet.Topics;
import coda.host.mqtt.Broker;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that work on many hosts, through their broker. */
@Command(
    name = "fleet",
    description = "Verify and deploy apps on many hosts, through an MQTT broker.",
    synopsisSubcommandLabel = "COMMAND")
final class FleetCommand {
  private static final int HOSTS_SHOWN = 8;
  private static final int MAX_KEY_MEGABYTES = 1;

  private FleetCommand() {}

  static picocli.CommandLine of(Workspace workspace) {
    return new picocli.CommandLine(new FleetCommand())
        .addSubcommand(new Keygen(workspace))
        .addSubcommand(new Verify(workspace))
        .addSubcommand(new Deploy(workspace))
        .addSubcommand(new Undeploy(workspace))
        .addSubcommand(new Status(workspace));
  }

  static Source keyFile(String name, Workspace workspace) {
    return SourceFiles.read(workspace.resolve(name), name, MAX_KEY_MEGABYTES);
  }

  private static String named(List<String> hosts) {
    return Prose.count(hosts.size(), "host") + ": " + Prose.abridged(hosts, HOSTS_SHOWN, "and");
  }

  @Command(
      name = "keygen",
      description = "Write a key to sign with, NAME.key, and the one for hosts to trust, NAME.pub.")
  static final class Keygen extends Subcommand {
    @Parameters(
        paramLabel = "NAME",
        arity = "0..1",
        description = "The start of the files' names (default: fleet).")
    private String name = "fleet";

    Keygen(Workspace workspace) {
      super(workspace);
    }

    @Override
    Exit run() {
      Keys.generate(workspace.resolve(name), name);
      workspace.out().print(Escapes.visibleLines(name + ".key\n" + name + ".pub\n"));
      return Exit.DONE;
    }
  }

  /** A command that visits the broker. */
  abstract static class Visiting extends Subcommand {
    @Option(names = "--fleet", required = true, paramLabel = "NAME", description = "The fleet.")
    private String fleet = "";

    @Mixin private MqttFlags mqtt = new MqttFlags();

    Visiting(Workspace workspace) {
      super(workspace);
    }

    final Fleet visit() {
      Optional<Broker> broker = mqtt.broker(workspace);
      require(broker.isPresent(), "--mqtt must name the fleet's broker");
      return new Fleet(broker.orElseThrow(), new Topics(fleet));
    }

    /** Prints each line with the hosts that have it in common. */
    final void printGrouped(Map<String, List<String>> hostsByLine) {
      hostsByLine.forEach(
          (line, hosts) ->
              workspace
                  .out()
                  .print(Escapes.visible(line) + "\n  " + Escapes.visible(named(hosts)) + "\n"));
    }
  }

  @Command(
      name = "verify",
      description =
          "Judge an app on every published profile, and group the hosts by their verdicts.")
  static final class Verify extends Visiting {
    @Parameters(paramLabel = "APP", description = "A .coda file, or a bundle.")
    private String app = "";

    @Option(names = "--format", paramLabel = "text|json", description = "How to print the groups.")
    private VerifyCommand.Format format = VerifyCommand.Format.TEXT;

    @Mixin private HostLimits limits = new HostLimits();

    Verify(Workspace workspace) {
      super(workspace);
    }

    @Override
    Exit run() {
      Census census =
          new Census(
              workspace.compile(app),
              () -> limits.builder(List.of(), workspace).onProgress(line -> {}));
      Map<String, byte[]> profiles;
      try (Fleet fleet = visit()) {
        profiles = fleet.profiles();
      }
      require(!profiles.isEmpty(), "no host of this fleet has published a profile");
      Exit exit = Exit.DONE;
      for (Census.Group group : census.judge(profiles)) {
        exit =
            exit.or(
                Stream.of(Exit.values())
                    .filter(each -> each.verdict().equals(group.outcome()))
                    .findFirst()
                    .orElseThrow());
        if (format == VerifyCommand.Format.JSON) {
          Json.line(
              workspace.out().writer(),
              Json.string("app", app)
                  .and(Json.strings("hosts", group.hosts()))
                  .and(Json.string("verdict", group.outcome()))
                  .and(Json.objects("failures", group.failures())));
        } else {
          workspace
              .out()
              .report(
                  group.outcome()
                      + ": "
                      + Escapes.visible(named(group.hosts()))
                      + "\n"
                      + (group.outcome().equals("viable")
                          ? ""
                          : group.text().replaceFirst("^(rejected|undecided): .*\n", ""))
                      + "\n");
        }
      }
      if (format == VerifyCommand.Format.TEXT) {
        workspace
            .out()
            .print(
                Prose.count(profiles.size(), "profile")
                    + ", "
                    + Prose.count(census.verifications(), "verification")
                    + "\n");
      }
      return exit;
    }
  }

  /** A command that signs an order, and waits for the hosts that are online to report on it. */
  abstract static class Ordering extends Visiting {
    @Option(
        names = "--key",
        paramLabel = "FILE",
        description = "The key to sign with (default: fleet.key).")
    private String key = "fleet.key";

    @Option(
        names = "--wait",
        paramLabel = "S",
        converter = Positive.Seconds.class,
        description = "How long to wait for reports (default: 30).")
    private Duration patience = Duration.ofSeconds(30);

    Ordering(Workspace workspace) {
      super(workspace);
    }

    final Exit order(String app, byte[] bundle, @Nullable String where) {
      java.security.PrivateKey secret = Keys.readPrivate(keyFile(key, workspace));
      try (Fleet fleet = visit()) {
        long version = fleet.order(app, bundle, where, secret);
        workspace.out().print(app + ": version " + version + " is published\n");
        workspace.out().flush();
        long end = System.nanoTime() + patience.toNanos();
        Map<String, List<String>> outcomes;
        do {
          outcomes =
              fleet.hosts().stream()
                  .collect(
                      Collectors.groupingBy(
                          host -> outcome(host, app, version),
                          TreeMap::new,
                          Collectors.mapping(Fleet.Standing::id, Collectors.toList())));
        } while (outcomes.keySet().stream().anyMatch(line -> line.startsWith(SILENT))
            && System.nanoTime() - end < 0);
        printGrouped(outcomes);
        return outcomes.keySet().stream()
            .map(
                line ->
                    line.matches("(?s)(rejected|error).*")
                        ? Exit.REJECTED
                        : line.matches("(?s)(undecided|" + SILENT + ").*") ? Exit.LIMIT : Exit.DONE)
            .reduce(Exit.DONE, Exit::or);
      }
    }

    private static final String SILENT = "no report yet";

    private static String outcome(Fleet.Standing host, String app, long version) {
      return about(app, host.report().items("orders"))
          .filter(order -> order.required("version").whole() >= version)
          .map(order -> withReason(order.required("outcome").string(), order))
          .orElseGet(
              () ->
                  !host.online()
                      ? "offline; it will catch up"
                      : about(app, host.report().items("refused"))
                          .map(
                              refusal ->
                                  withReason(SILENT + ", and the last order was refused", refusal))
                          .orElse(SILENT));
    }

    private static Optional<JsonValue> about(String app, List<JsonValue> entries) {
      return entries.stream()
          .filter(entry -> entry.required("app").string().equals(app))
          .findFirst();
    }
  }

  private static String withReason(String line, JsonValue entry) {
    return line
        + entry
            .string("reason")
            .filter(reason -> !reason.isEmpty())
            .map(reason -> ": " + reason)
            .orElse("");
  }

  @Command(
      name = "deploy",
      description = "Sign an app, and publish it for each host to verify and run.")
  static final class Deploy extends Ordering {
    @Parameters(paramLabel = "APP", description = "A .coda file, or a bundle.")
    private String app = "";

    @Option(
        names = "--name",
        paramLabel = "NAME",
        description = "Its name on the hosts (default: that of the file).")
    private @Nullable String name;

    @Option(
        names = "--where",
        paramLabel = "GOAL",
        description = "Only on the hosts where this holds.")
    private @Nullable String where;

    Deploy(Workspace workspace) {
      super(workspace);
    }

    @Override
    Exit run() {
      Optional.ofNullable(where).ifPresent(goal -> Query.parse(new Source("--where", goal)));
      return order(
          name == null ? Client.nameOf(app) : name, workspace.compile(app).bundle(), where);
    }
  }

  @Command(name = "undeploy", description = "Remove an app, and its facts, from every host.")
  static final class Undeploy extends Ordering {
    @Parameters(paramLabel = "NAME", description = "The app's name.")
    private String name = "";

    Undeploy(Workspace workspace) {
      super(workspace);
    }

    @Override
    Exit run() {
      return order(name, new byte[0], null);
    }
  }

  @Command(
      name = "status",
      description = "Show which hosts are online, and how their apps are doing.")
  static final class Status extends Visiting {
    @Option(
        names = "--format",
        paramLabel = "text|json",
        description = "Text groups the hosts; JSON has a line for each.")
    private VerifyCommand.Format format = VerifyCommand.Format.TEXT;

    Status(Workspace workspace) {
      super(workspace);
    }

    @Override
    Exit run() {
      Map<String, List<String>> presence = new TreeMap<>(Comparator.reverseOrder());
      Map<String, List<String>> apps = new TreeMap<>();
      try (Fleet fleet = visit()) {
        for (Fleet.Standing host : fleet.hosts()) {
          presence
              .computeIfAbsent(host.online() ? "online" : "offline", line -> new ArrayList<>())
              .add(host.id());
          linesOf(host.report())
              .forEach(line -> apps.computeIfAbsent(line, key -> new ArrayList<>()).add(host.id()));
          if (format == VerifyCommand.Format.JSON) {
            Json.line(
                workspace.out().writer(),
                Json.string("id", host.id())
                    .and(Json.bool("online", host.online()))
                    .and(
                        json -> {
                          json.writeFieldName("report");
                          json.writeRawValue(
                              host.report().fields().isEmpty()
                                  ? "{}"
                                  : host.report().span().text().replace('\n', ' '));
                        }));
          }
        }
      }
      if (format == VerifyCommand.Format.TEXT) {
        workspace.out().print(presence.isEmpty() ? "no host has joined this fleet\n" : "");
        printGrouped(presence);
        printGrouped(apps);
      }
      return Exit.DONE;
    }

    private static Stream<String> linesOf(JsonValue report) {
      return Stream.of(
              report.items("apps").stream()
                  .map(
                      app ->
                          withReason(
                              app.required("name").string() + ": " + app.required("state").string(),
                              app)),
              report.items("orders").stream()
                  .filter(
                      order ->
                          !List.of("deployed", "removed")
                              .contains(order.required("outcome").string()))
                  .map(
                      order ->
                          withReason(
                              order.required("app").string()
                                  + ": the latest order: "
                                  + order.required("outcome").string(),
                              order)),
              report.items("refused").stream()
                  .map(
                      order ->
                          withReason(
                              order.required("app").string() + ": an order is refused", order)))
          .flatMap(lines -> lines);
    }
  }
}
