package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Mixes kills, clean stops, outages and bursts at random, and checks the host's promise against a
 * model: all that was acknowledged is handled, and each stored command is delivered in order. For a
 * long run, set {@code -Dcoda.kills=200} and, if wanted, {@code -Dcoda.seed}.
 */
class DeliveryPromiseTest {

  /** Each input gets the next number, which is stored and published with it. */
  private static final String APP =
      """
      context { count(0). }
      event In = {n : int}
      event Out = {number : int, n : int}
      on In e -> adapt {
        | count(?c) ->
            retract count(_); tell count($(c + 1)); tell took($(c + 1), $e.n);
            emit Out {number = c + 1, n = e.n}
        | _ -> ()
      }
      """;

  /** Inputs by HTTP have numbers from here on. */
  private static final int FIRST_BY_HTTP = 10_000_000;

  private record Command(int number, int input) {}

  @TempDir Path directory;
  private final Random random = new Random(Long.getLong("coda.seed", 13));
  private final Set<Integer> acknowledged = ConcurrentHashMap.newKeySet();
  private int nextByMqtt;
  private int nextByHttp = FIRST_BY_HTTP;

  @Test
  void nothingAcknowledgedIsLostAndEachCommandArrivesInOrder() throws Exception {
    Files.writeString(
        directory.resolve("map.json"), "{\"devices\": [{\"topic\": \"in\", \"event\": \"In\"}]}");
    try (TestBroker broker = TestBroker.mosquitto(directory, "max_queued_messages 0\n");
        Relay relay = new Relay(broker)) {
      String[] flags = {"--mqtt", relay.url(), "--mqtt-map", "map.json"};
      List<String> published = broker.record("coda/events/Out");
      MqttClient device = broker.client();
      try (RunningHost host = new RunningHost(directory, flags)) {
        host.deploy("numberer", APP);
        host.awaitLink("up");
      }
      int kills = 0;
      int stops = 0;
      while (kills < Integer.getInteger("coda.kills", 3) || stops == 0) {
        boolean stopsCleanly = random.nextInt(4) == 0;
        live(new RunningHost(directory, flags), device, relay, stopsCleanly);
        kills += stopsCleanly ? 0 : 1;
        stops += stopsCleanly ? 1 : 0;
      }
      relay.cut();
      relay.mend();
      try (RunningHost host = new RunningHost(directory, flags)) {
        List<Command> stored = check(host, device, published);
        System.out.printf(
            "%d kills, %d stops: %d inputs acknowledged, %d commands stored, %d published, none lost%n",
            kills, stops, acknowledged.size(), stored.size(), published.size());
      }
    }
  }

  /** Runs one life of the host, which ends in the middle of a burst. */
  private void live(RunningHost host, MqttClient device, Relay relay, boolean stopsCleanly)
      throws Exception {
    List<CompletableFuture<?>> bursts = new ArrayList<>();
    try (host) {
      if (random.nextInt(3) > 0) {
        relay.cut();
        relay.mend();
        host.awaitLink("up");
      }
      int byMqtt = 20 + random.nextInt(400);
      int byHttp = random.nextInt(60);
      bursts.add(
          CompletableFuture.runAsync(
              () -> publish(device, byMqtt), task -> new Thread(task).start()));
      bursts.add(
          CompletableFuture.runAsync(() -> post(host, byHttp), task -> new Thread(task).start()));
      Thread.sleep(random.nextInt(300));
      switch (random.nextInt(4)) {
        case 0 -> relay.cut();
        case 1 -> relay.swallow();
        default -> {}
      }
      Thread.sleep(random.nextInt(100));
      if (stopsCleanly) {
        assertThat(host.stop()).isZero();
      }
    }
    bursts.forEach(CompletableFuture::join);
  }

  private void publish(MqttClient device, int count) {
    try {
      for (int i = 0; i < count; i++) {
        TestBroker.publish(device, "in", "{\"n\": " + nextByMqtt + "}", false);
        acknowledged.add(nextByMqtt++);
      }
    } catch (MqttException e) {
      throw new AssertionError(e);
    }
  }

  private void post(RunningHost host, int count) {
    try {
      for (int i = 0; i < count; i++) {
        int n = nextByHttp++;
        if (host.call("POST", "/v1/events/In", "{\"n\": " + n + "}").status() == 200) {
          acknowledged.add(n);
        }
      }
    } catch (CompletionException gone) {
      // The last one may or may not have been handled.
    }
  }

  private List<Command> check(RunningHost host, MqttClient device, List<String> published)
      throws Exception {
    publish(device, 1);
    RunningHost.eventually(
        () -> assertThat(published).last().asString().contains("\"n\":" + (nextByMqtt - 1) + ","));
    List<Command> stored =
        new JsonArray(host.rows("numberer", "took(Number, N)"))
            .stream()
                .map(JsonArray.class::cast)
                .map(row -> new Command(row.getInteger(0), row.getInteger(1)))
                .toList();
    List<Command> delivered =
        published.stream()
            .map(line -> new JsonObject(line.substring(line.indexOf(' '))))
            .map(json -> new Command(json.getInteger("number"), json.getInteger("n")))
            .distinct()
            .toList();
    assertThat(delivered).as("the first deliveries are the stored commands").isEqualTo(stored);
    Set<Integer> handled =
        stored.stream().map(Command::input).collect(Collectors.toCollection(LinkedHashSet::new));
    assertThat(acknowledged.stream().filter(n -> !handled.contains(n))).as("lost inputs").isEmpty();
    assertThat(handled.stream().filter(n -> n < FIRST_BY_HTTP).toList()).isSorted();
    return stored;
  }
}
