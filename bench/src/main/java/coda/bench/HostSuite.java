package coda.bench;

import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The host over HTTP. */
final class HostSuite {
  private static final int CLIENTS = 32;
  private static final int WARM_UP = 40_000;
  private static final int CHANGES = 40_000;
  private static final int NEIGHBOURS = 1000;
  private static final int DEPLOYMENTS = 101;
  private static final int TO_FILL_HISTORY = 200_000;
  private static final int TURNS = 15;

  private HostSuite() {}

  private static Target host(Processes processes) throws IOException {
    processes.write("room.dl", "celsius(0.5).  oneof celsius(_).  volatile window(_).");
    return host(processes, "room.dl");
  }

  private static Target host(Processes processes, String file) throws IOException {
    return new Target(processes.directory(), command(processes, file));
  }

  private static String[] command(Processes processes, String file) throws IOException {
    String data = Files.createTempDirectory(processes.directory(), "data").getFileName().toString();
    return new String[] {
      Processes.CODA, "host", "--host", file, "--data", data, "--port", "0", "--max-rate", "1000000"
    };
  }

  /** Each app has a rule and a handler on one predicate of the host's. */
  private static void deploy(Target host, int from, int to, String predicate) {
    for (int i = from; i < to; i++) {
      host.send(
              HttpMethod.PUT,
              "/v1/apps/app" + i,
              """
          context { system %s(float).  low :- %s(X), X < -%d.0. }
          on low -> adapt { | warned -> () | _ -> tell warned; println "low" }
          """
                  .formatted(predicate, predicate, i))
          .await();
    }
  }

  private static Target.Load warm(Target target, int clients) {
    target.change(WARM_UP, CLIENTS);
    return target.change(clients == 1 ? CHANGES / 8 : CHANGES, clients);
  }

  static void changes(Processes processes) throws IOException {
    Processes.heading("Server", "Clients", "Changes a second", "p99", "Against the bare route");
    Map<Integer, Target.Load> bare = new TreeMap<>();
    String folder =
        Files.createTempDirectory(processes.directory(), "bare").toAbsolutePath().toString();
    try (Target route =
        new Target(processes.directory(), Processes.java(BareRoute.class, folder))) {
      Stream.of(1, CLIENTS).forEach(clients -> bare.put(clients, warm(route, clients)));
    }
    bare.forEach((clients, load) -> row("Bare route", clients, load, load));
    for (int readers : List.of(10, 100)) {
      try (Target host = host(processes)) {
        deploy(host, 0, readers, "celsius");
        deploy(host, readers, 100, "window");
        bare.forEach(
            (clients, peer) ->
                row(
                    "100 apps, of which " + readers + " read it",
                    clients,
                    warm(host, clients),
                    peer));
      }
    }
  }

  /**
   * The load of {@link #changes} on a host with its history and on one without. They take turns, so
   * that noise falls on both, and the history is full.
   */
  static void history(Processes processes) throws IOException {
    Processes.heading("Clients", "Without the history", "With it", "Ratio");
    try (Target with = host(processes);
        Target without =
            Target.withoutHistory(processes.directory(), command(processes, "room.dl"))) {
      for (Target host : List.of(with, without)) {
        deploy(host, 0, 10, "celsius");
        deploy(host, 10, 100, "window");
        host.change(TO_FILL_HISTORY, CLIENTS);
      }
      for (int clients : List.of(CLIENTS, 1)) {
        double[] off = new double[TURNS];
        double[] on = new double[TURNS];
        for (int i = 0; i < TURNS; i++) {
          off[i] = without.change(clients == 1 ? 500 : 5000, clients).rate();
          on[i] = with.change(clients == 1 ? 500 : 5000, clients).rate();
        }
        Processes.row(
            clients,
            String.format(Locale.ROOT, "%,.0f", median(off)),
            String.format(Locale.ROOT, "%,.0f", median(on)),
            String.format(Locale.ROOT, "%.2f", median(on) / median(off)));
      }
    }
  }

  private static void row(String server, int clients, Target.Load load, Target.Load peer) {
    Processes.row(
        server,
        clients,
        rate(load),
        String.format(Locale.ROOT, "%.1f ms", load.p99()),
        String.format(Locale.ROOT, "%.2f", load.rate() / peer.rate()));
  }

  private static String rate(Target.Load load) {
    return String.format(Locale.ROOT, "%,.0f", load.rate());
  }

  /**
   * The newcomer keeps a policy. Each of the others publishes an output that has no part in it.
   * Both hosts have the same file, and are warmed by the same deployments.
   */
  static void deployments(Processes processes) throws IOException {
    processes.write("plant.dl", "volatile dark, leak.  output lamp(_), valve.  never valve, leak.");
    Processes.heading("Apps on the host", "One more deployment", "Against none");
    try (Target empty = host(processes, "plant.dl");
        Target full = host(processes, "plant.dl")) {
      for (int i = 0; i < NEIGHBOURS; i++) {
        String lamp = "context { system dark.  output lamp(int).  lamp(%d) :- dark. }".formatted(i);
        Future.all(
                full.send(HttpMethod.PUT, "/v1/apps/lamp" + i, lamp),
                empty.send(HttpMethod.PUT, "/v1/apps/lamp", lamp))
            .await();
      }
      empty.send(HttpMethod.DELETE, "/v1/apps/lamp", "").await();
      double[] alone = new double[DEPLOYMENTS];
      double[] among = new double[DEPLOYMENTS];
      for (int i = 0; i < DEPLOYMENTS; i++) {
        alone[i] = deployOneMore(empty);
        among[i] = deployOneMore(full);
      }
      deploymentRow("None", median(alone), median(alone));
      deploymentRow("1,000", median(among), median(alone));
    }
  }

  /** Deploys an app and removes it again. Returns the milliseconds that the deployment took. */
  private static double deployOneMore(Target host) {
    long start = System.nanoTime();
    host.send(
            HttpMethod.PUT,
            "/v1/apps/valve",
            "context { system leak.  output valve.  valve :- not leak. }")
        .await();
    double millis = (System.nanoTime() - start) / 1e6;
    host.send(HttpMethod.DELETE, "/v1/apps/valve", "").await();
    return millis;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().skip(values.length / 2).findFirst().orElseThrow();
  }

  private static void deploymentRow(String apps, double millis, double peer) {
    Processes.row(
        apps,
        String.format(Locale.ROOT, "%.1f ms", millis),
        String.format(Locale.ROOT, "%.2f", millis / peer));
  }

  static void tenants(Processes processes) throws IOException {
    Processes.heading("State", "Changes a second", "Live heap");
    try (Target host = host(processes)) {
      deploy(host, 0, 1, "celsius");
      host.change(3 * WARM_UP, CLIENTS);
      Processes.row(
          "1 app, which reads the change", rate(warm(host, CLIENTS)), host.liveMegabytes() + " MB");
      deploy(host, 1, 1000, "window");
      Processes.row(
          "999 more that do not", rate(warm(host, CLIENTS)), host.liveMegabytes() + " MB");
      for (String state : List.of("After 500,000 more changes", "After 1,000,000")) {
        Processes.row(state, rate(host.change(500_000, CLIENTS)), host.liveMegabytes() + " MB");
      }
    }
  }
}
