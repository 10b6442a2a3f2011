package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.DiagnosticException;
import coda.context.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EventTest {
  private final StringBuilder printed = new StringBuilder();
  private final List<Event> emitted = new ArrayList<>();
  private final List<String> problems = new ArrayList<>();
  private final Host host =
      Host.builder()
          .source(new Source("host.dl", "power."))
          .output(printed)
          .onEvent((app, event) -> emitted.add(event))
          .onError((app, error) -> problems.add(error.diagnostic().code()))
          .onWarning((app, warning) -> problems.add(warning.code()))
          .extern(
              "swap",
              "{a : int, b : int} -> {a : int, b : int}",
              in ->
                  Map.of(
                      "a", ((Map<?, ?>) in.get(0)).get("b"), "b", ((Map<?, ?>) in.get(0)).get("a")))
          .build();

  private App start(String code) {
    App app = host.load(Coda.compile(new Source("app.coda", code)).orElseThrow());
    app.start();
    return app;
  }

  @Test
  void whatAnAppEmitsCanBeReadBack() {
    start(
        """
        type tree = Leaf | Node of (tree, float)
        event In = {t : tree, o : int option option list, s : string, u : unit, b : bool option}
        event Out = {t : tree, o : int option option list, s : string, u : unit, b : bool option}
        on In e -> emit Out e
        """);
    String json =
        "{\"b\":null,\"o\":[null,{\"Some\":null},{\"Some\":1}],\"s\":\"\\\"é\\n\",\"t\":{\"Node\":[\"Leaf\",0.5]},\"u\":[]}";
    host.emit("In", json);
    assertThat(emitted).containsExactly(new Event("Out", json));
  }

  @Test
  void anErrorDropsTheEventsOfItsActivation() {
    start("event N = {n : int}  event M = {n : int}  on N e -> emit M e; ignore (1 / e.n)");
    host.emit("N", "{\"n\": 0}");
    host.emit("N", "{\"n\": 1}");
    assertThat(emitted).containsExactly(new Event("M", "{\"n\":1}"));
    assertThat(problems).containsExactly("arithmetic");
  }

  @Test
  void goalsSettleBeforeTheNextEventAndEventsKeepTheirOrder() {
    start(
        """
        event N = {n : int}
        on N e -> print "a${e.n} "; tell seen($e.n); if e.n = 1 then emit N {n = 3}
        on N e -> print "b${e.n} "
        on seen(?n) -> print "seen${n} "
        let main () = emit N {n = 1}; emit N {n = 2}
        """);
    assertThat(printed).hasToString("a1 seen1 b1 a2 seen2 b2 a3 seen3 b3 ");
  }

  @Test
  void anEventThatBreedsIsStopped() {
    start(
        "event N = {n : int}  on N e -> if e.n > 0 then (emit N e; emit N e) else print \"calm\"");
    host.emit("N", "{\"n\": 1}");
    host.emit("N", "{\"n\": 0}");
    assertThat(problems).containsExactly("no-rest");
    assertThat(printed).hasToString("calm");
  }

  @Test
  void aSuspendedAppDropsAndCountsEvents() {
    App app =
        start(
            "context { system power. }  event N = {n : int}  on N last 5 as es -> adapt { power -> print (show es) }");
    host.retract("power");
    host.emit("N", "{\"n\": 1}");
    host.tell("power");
    host.emit("N", "{\"n\": 2}");
    assertThat(app.droppedEvents()).isEqualTo(1);
    assertThat(printed).hasToString("[{n = 2}]");
  }

  @Test
  void oneAppsStricterTypeDoesNotKeepAnEventFromAnother() {
    start("event N = {n : int, m : int}  on N _ -> print \"strict\"");
    start("event N = {n : int}  on N _ -> print \"loose\"");
    host.emit("N", "{\"n\": 1}");
    assertThat(printed).hasToString("loose");
    assertThat(problems).containsExactly("not-an-instance");
    assertThatThrownBy(() -> host.emit("N", "{}"))
        .isInstanceOf(DiagnosticException.class)
        .hasMessageContaining("lacks the field");
  }

  @Test
  void aWindowIsBoundedAndSaysSoOnce() {
    start(
        "event N = {n : int}  on N within 1h as es -> match es with { | e :: _ -> if e.n > 0 then print \"${e.n} \" | [] -> () }");
    IntStream.range(0, 10_002).forEach(n -> host.emit("N", "{\"n\": " + n + "}"));
    assertThat(printed).hasToString("1 2 ");
    assertThat(problems).containsExactly("window-full");
  }

  @Test
  void anExternTakesAndGivesRecordsAsMaps() {
    start(
        "extern swap : {a : int, b : int} -> {a : int, b : int}  let main () = print (show (swap {b = 2, a = 1}))");
    assertThat(printed).hasToString("{a = 2, b = 1}");
  }
}
