package coda.host.service;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.host.FactChange;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.host.history.EntryKind;
import coda.host.history.FactPattern;
import coda.host.history.HistoryChain;
import coda.host.history.HistoryEntry;
import coda.host.history.HistoryPage;
import coda.host.history.HistoryReader;
import coda.host.history.Series;
import coda.vm.Host;
import coda.vm.json.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryTest {
  private static final String HOST =
      """
      volatile away, door(hall), door(attic).
      celsius(hall, 21).  oneof celsius(hall, _).
      celsius(attic, 21).  oneof celsius(attic, _).
      watts(0).  oneof watts(_).
      oneof battery(0..100).
      output heater(_), alarm(_), fan.
      """;

  private static final String HEATING =
      """
      context {
        system celsius(string, int), away.
        output heater(string).
        cold(R) :- celsius(R, T), T < 19.
        heater(R) :- cold(R), not away.
      }
      """;

  @TempDir Path data;
  private TestService host;

  @BeforeEach
  void start() {
    host = new TestService(data, Host.builder().source(new Source("host.dl", HOST)), true).start();
  }

  @AfterEach
  void stop() throws IOException {
    host.close();
  }

  private void restart() throws IOException {
    stop();
    start();
  }

  private void deploy(String name, String source) {
    HostService.Deployment deployment = host.deploy(name, source);
    assertThat(deployment.status()).as(deployment.verdict().render()).isNotNull();
  }

  private void tell(String... facts) {
    host.change(List.of(), List.of(facts));
  }

  private void advance(int minutes) {
    host.engine.advance(Duration.ofMinutes(minutes)).join();
  }

  private HistoryPage page(@Nullable String about, long before, int limit, EntryKind... kinds) {
    HistoryReader.Filter filter =
        new HistoryReader.Filter(List.of(kinds), null, about, Long.MIN_VALUE, Long.MAX_VALUE);
    return host.engine.history.read(reader -> reader.page(filter, before, limit)).join();
  }

  private List<HistoryEntry> all(EntryKind... kinds) {
    return page(null, Long.MAX_VALUE, 1000, kinds).entries();
  }

  private HistoryChain chain(HistoryEntry entry) {
    return host.engine.history.read(reader -> reader.chain(entry)).join();
  }

  private HistoryChain why(String fact) {
    return chain(
        host.engine
            .history
            .read(reader -> reader.why(FactPattern.parse(fact), null, Long.MAX_VALUE))
            .join()
            .orElseThrow());
  }

  private List<String> causesOfLast(EntryKind kind) {
    return texts(chain(all(kind).get(0)).causes());
  }

  private static List<String> texts(List<HistoryEntry> entries) {
    return entries.stream().map(HistoryEntry::toString).toList();
  }

  @Test
  void anOutputNamesOnlyTheChangeThatMadeItHold() {
    deploy("heating", HEATING);
    tell("watts(5)", "celsius(attic, 22)", "celsius(hall, 15)");
    assertThat(texts(why("heater(hall)").causes()))
        .containsExactly("change: celsius(hall, 15), in place of celsius(hall, 21)");

    // The hall was cold already, so its new reading decides nothing.
    tell("away");
    host.change(List.of("away"), List.of("celsius(hall, 14)"));
    assertThat(texts(why("heater(hall)").causes())).containsExactly("change: away no longer holds");

    tell("away");
    host.change(List.of("away"), List.of("celsius(attic, 3)"));
    assertThat(texts(why("heater(attic)").causes()))
        .containsExactlyInAnyOrder(
            "change: away no longer holds",
            "change: celsius(attic, 3), in place of celsius(attic, 22)");
    assertThat(host.outputs()).isEqualTo("{heater(attic)=[heating], heater(hall)=[heating]}");
  }

  @Test
  void aTimeThatRunsOutLeadsBackToWhatBeganIt() {
    deploy(
        "watch",
        """
        context {
          system door(string).
          output alarm(string), fan.
          ajar(R) :- door(R).
          alarm(R) :- ajar(R) for 5m.
          fan :- door(hall) within 2m.
        }
        """);
    tell("door(hall)", "watts(1)");
    assertThat(texts(why("fan").causes())).containsExactly("change: door(hall)");
    advance(2);
    tell("door(attic)");
    advance(4);
    assertThat(texts(why("alarm(hall)").causes()))
        .containsExactly("time: ajar(hall) has held for 5m", "change: door(hall)");

    host.change(List.of("door(_)"), List.of());
    advance(3);
    assertThat(texts(all(EntryKind.OUTPUT))).first().isEqualTo("output: fan no longer holds");
    assertThat(causesOfLast(EntryKind.OUTPUT))
        .containsExactly(
            "time: door(hall) has not held for 2m", "change: door(hall) no longer holds");
  }

  @Test
  void aChainPassesThroughHandlersEventsAndOtherApps() {
    deploy("heating", HEATING);
    deploy(
        "airing",
        """
        context { system heater(string).  output fan.  fan :- airing(_). }
        event Air = { room : string }
        on heater(?r) -> emit Air { room = r }
        on Air e -> tell airing($(e.room))
        """);
    host.report(List.of(), List.of("celsius(hall, 15)", "watts(9)")).join();
    HistoryChain chain = why("fan");
    assertThat(texts(chain.causes()))
        .containsExactly(
            "change: airing(hall)",
            "handler: on Air",
            "event: Air {\"room\":\"hall\"}",
            "handler: on heater(hall)",
            "output: heater(hall)",
            "change: celsius(hall, 15), in place of celsius(hall, 21)");
    assertThat(Json.line(chain.json()))
        .contains("\"source\":\"device\"", "\"place\":\"airing.coda:3:");
    assertThat(chain(chain.causes().get(5)).effects()).hasSize(6);

    host.emit("Air", "{\"room\": \"attic\"}");
    assertThat(texts(why("airing(attic)").causes()))
        .containsExactly("handler: on Air", "event: Air {\"room\": \"attic\"}");
  }

  @Test
  void deploymentsAndTimersAreCauses() {
    deploy(
        "clock",
        "context { output fan.  fan :- begun. }\nlet main () = tell begun\nevery 1m -> tell ticked");
    assertThat(texts(why("fan").causes()))
        .containsExactly("change: begun", "deployment: clock was deployed");
    advance(1);
    assertThat(texts(why("ticked").causes())).containsExactly("handler: every 1m");
    host.engine.appSwitch.stop("clock").join();
    assertThat(causesOfLast(EntryKind.OUTPUT)).containsExactly("stop: clock was stopped");
    host.engine.appSwitch.start("clock").join();
    assertThat(texts(why("fan").causes())).containsExactly("deployment: clock was deployed again");
  }

  @Test
  void aSuspensionNamesItsChangeEvenAfterARestart() throws IOException {
    deploy(
        "meter",
        """
        context { system battery(int).  output fan.  fan :- battery(_). }
        every 1m -> adapt { | battery(?l), ?l <= 100 -> () }
        """);
    tell("battery(150)", "watts(3)");
    String change = "battery(150), in place of battery(0)";
    assertThat(causesOfLast(EntryKind.OUTPUT))
        .containsExactly("suspension: meter was suspended", "change: " + change);
    assertThat(host.engine.app("meter").join().reason()).endsWith(" (caused by: " + change + ")");

    restart();
    assertThat(host.engine.app("meter").join().reason()).endsWith(" (caused by: " + change + ")");
    tell("battery(50)");
    assertThat(texts(why("fan").causes()))
        .containsExactly(
            "resumption: meter resumed", "change: battery(50), in place of battery(150)");
  }

  @Test
  void aRestartKeepsTheHistoryAndAddsOnlyItself() throws IOException {
    deploy("heating", HEATING);
    tell("celsius(hall, 15)");
    List<String> before = texts(all());
    restart();
    assertThat(texts(all()))
        .startsWith("restart: the host started")
        .endsWith(before.toArray(String[]::new))
        .hasSize(before.size() + 1);
    host.engine.undeploy("heating").join();
    assertThat(causesOfLast(EntryKind.OUTPUT))
        .containsExactly("undeployment: heating was undeployed");
  }

  @Test
  void aCommandNamesItsOutput() throws IOException {
    stop();
    host = new TestService(data, HOST);
    HostHistory history = host.engine.history;
    host.engine.ledger.driveWith(
        changes ->
            changes.forEach(
                (output, holds) -> {
                  history.wished("relay", "switched", output);
                  history.commanded("relay", "switched", Constant.of(holds ? "on" : "off"));
                }));
    host.start();
    deploy("heating", HEATING);
    tell("celsius(hall, 15)");
    assertThat(texts(why("heater(hall)").effects()))
        .containsExactly("command: set switched of relay to on");
    assertThat(page("relay", Long.MAX_VALUE, 10).entries()).hasSize(1);

    Fact answer = FactChange.parse(List.of(), List.of("door(hall)")).told().get(0).toFact();
    history.answered("relay", "switched", Constant.of("on"), answer, true);
    host.report(List.of(), List.of("door(hall)")).join();
    assertThat(texts(why("door(hall)").causes()))
        .startsWith("command: set switched of relay to on");
    // The same report is later a change by hand.
    host.report(List.of("door(hall)"), List.of()).join();
    host.report(List.of(), List.of("door(hall)")).join();
    assertThat(why("door(hall)").causes()).isEmpty();
  }

  @Test
  void aChattyMeterShortensOnlyItsOwnPast() {
    host.store.history().limit(100, 1 << 20);
    deploy("heating", HEATING);
    tell("celsius(hall, 15)", "door(hall)");
    IntStream.rangeClosed(1, 500)
        .mapToObj(
            i ->
                host.report(
                    List.of(), List.of("watts(" + i + ")", "celsius(attic, " + (20 + i) + ")")))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(all().size()).isBetween(80, 100);
    assertThat(texts(why("heater(hall)").causes()))
        .containsExactly("change: celsius(hall, 15), in place of celsius(hall, 21)");
    assertThat(why("door(hall)").dropped()).isEmpty();
  }

  @Test
  void aChainSaysThatACauseHasBeenDropped() {
    host.store.history().limit(1000, 4000);
    deploy("heating", HEATING);
    tell("celsius(hall, 15)");
    deploy("log", "context { system celsius(string, int). }\non celsius(attic, ?t) -> ()");
    long cause = why("heater(hall)").entry().causes().get(0);
    IntStream.rangeClosed(1, 60).forEach(i -> tell("celsius(attic, " + (21 + i) + ")"));
    assertThat(why("heater(hall)").causes()).isEmpty();
    assertThat(why("heater(hall)").dropped()).containsExactly(cause);
  }

  @Test
  void pagesAreFiltered() {
    tell("celsius(hall, 1)", "celsius(attic, 1)");
    tell("celsius(hall, 2)", "door(hall)");
    HistoryPage first = page("hall", Long.MAX_VALUE, 2);
    assertThat(first.hasMore()).isTrue();
    HistoryPage second = page("hall", first.entries().get(1).id(), 2);
    assertThat(texts(second.entries()))
        .containsExactly("change: celsius(hall, 1), in place of celsius(hall, 21)");
    assertThat(second.hasMore()).isFalse();
    assertThat(page("celsius(_, 1)", Long.MAX_VALUE, 9).entries()).hasSize(3);
    assertThat(page("source", Long.MAX_VALUE, 9).entries()).isEmpty();
  }

  @Test
  void aDerivedFactLeadsToTheChangeThatMadeItHold() {
    deploy("heating", HEATING);
    tell("celsius(hall, 15)");
    tell("celsius(hall, 14)", "celsius(attic, 3)");
    assertThat(why("cold(_)").entry())
        .hasToString("change: celsius(attic, 3), in place of celsius(attic, 21)");
    assertThat(why("cold(hall)").entry())
        .hasToString("change: celsius(hall, 15), in place of celsius(hall, 21)");
    assertThat(host.outputs()).isEqualTo("{heater(attic)=[heating], heater(hall)=[heating]}");
  }

  @Test
  void aSearchTakesPartsOfNamesAndARoomHasItsDevices() {
    tell("device(lamp)", "located(lamp, hall)", "located(lamp2, hallway)");
    tell("switched(lamp, on)", "switched(lamp2, on)");
    assertThat(texts(page("hall", Long.MAX_VALUE, 1).entries()))
        .containsExactly("change: switched(lamp, on)");
    assertThat(texts(page("lamp", Long.MAX_VALUE, 1).entries()))
        .containsExactly("change: switched(lamp, on)");
    assertThat(texts(page("WAY swit", Long.MAX_VALUE, 9).entries()))
        .containsExactly("change: switched(lamp2, on)");
  }

  @Test
  void aDeviceJoinsOrGoesOfflineInOneEntry() {
    tell("device(lamp)", "switched(lamp, on)", "brightness(lamp, 5)");
    assertThat(all(EntryKind.CHANGE)).hasSize(1);
    int before = all().size();
    host.change(
        List.of("switched(lamp, _)", "brightness(lamp, _)"),
        List.of("offline(lamp)", "unknown(lamp, switched)", "unknown(lamp, brightness)"));
    assertThat(all()).hasSize(before + 1);
    host.change(List.of("unknown(lamp, switched)"), List.of("switched(lamp, on)"));
    assertThat(texts(all()))
        .startsWith("change: switched(lamp, on), in place of unknown(lamp, switched)");
  }

  @Test
  void aThinnedSeriesKeepsItsPeak() {
    for (int i = 1; i <= 40; i++) {
      tell("watts(" + (i == 17 ? 900 : i) + ")");
      advance(1);
    }
    FactPattern watts = FactPattern.parse("watts(_)");
    Series whole =
        host.engine
            .history
            .read(reader -> reader.series(watts, null, Long.MIN_VALUE, Long.MAX_VALUE))
            .join();
    assertThat(whole.points(500)).hasSize(40);
    assertThat(whole.points(8))
        .hasSizeLessThanOrEqualTo(8)
        .map(point -> "" + point.value())
        .startsWith("1")
        .contains("900")
        .endsWith("40");

    long since = whole.now().minusSeconds(90).toEpochMilli();
    Series last =
        host.engine
            .history
            .read(reader -> reader.series(watts, null, since, Long.MAX_VALUE))
            .join();
    assertThat(last.points(500)).map(point -> "" + point.value()).containsExactly("39", "40");
  }
}
