package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.analysis.Verdict;
import coda.context.Source;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Settling, timers, and what a change to the host does to a running app. */
class HandlerTest {
  private final StringBuilder output = new StringBuilder();
  private final List<String> errors = new ArrayList<>();
  private Host host = Host.builder().build();

  private App start(String hostText, String code) {
    host =
        Host.builder()
            .source(new Source("host.dl", hostText))
            .output(output)
            .onError((app, error) -> errors.add(error.diagnostic().code()))
            .build();
    App app = host.load(Coda.compile(new Source("app.coda", code)).orElseThrow());
    app.start();
    return app;
  }

  private List<String> printed() {
    List<String> lines = output.toString().lines().toList();
    output.setLength(0);
    return lines;
  }

  @Test
  void aHandlerRunsOnceForEachNewAnswerAndAgainWhenItReturns() {
    start(
        "device(pen). device(mouse). volatile device(_). battery(50). oneof battery(0..100).",
        """
        context { system device(string), battery(int). }
        on device(?name) -> println name
        on battery(L), L < 20 -> println "low"
        """);
    assertThat(printed()).containsExactly("mouse", "pen");
    host.tell("battery(15)");
    host.tell("battery(10)");
    assertThat(printed()).containsExactly("low");
    host.change(List.of("device(pen)"), List.of("battery(90)"));
    host.tell("battery(5)", "device(pen)");
    assertThat(printed()).containsExactly("pen", "low");
    assertThat(host.query("battery(L)").rows()).containsExactly(List.of(5L));
  }

  @Test
  void timersThatAreDueTogetherFireInSourceOrderAndSeeEveryDlet() {
    start(
        "",
        "every 2s -> println ~word\nevery 1000ms -> tell ticked\non ticked -> println \"tick\"; retract ticked\ndlet ~word = \"tock\"");
    host.advance(Duration.ofMillis(2500));
    assertThat(printed()).containsExactly("tick", "tock", "tick");
    assertThat(host.nextTimer()).contains(Duration.ofMillis(500));
  }

  @Test
  void anErrorDropsOneActivationAndCountsAsARun() {
    App app =
        start(
            "", "context { job(0). job(1). }\non job(?n) -> tell done($n); println (show (1 / n))");
    assertThat(errors).hasSize(1);
    assertThat(printed()).containsExactly("1");
    assertThat(app.query("done(N)").rows()).containsExactly(List.of(1L));
    assertThat(app.state()).isEqualTo(App.State.RUNNING);
  }

  @Test
  void tenThousandRunsSettleAndOneMoreDoesNot() {
    String counter = "context { n(1). }\non n(?i), ?i <= %d -> retract n($i); tell n($(i + 1))";
    start("", counter.formatted(10_000));
    assertThat(errors).isEmpty();
    start("", counter.formatted(10_001));
    assertThat(errors).containsExactly("no-rest");
  }

  @Test
  void aChangeInsideTheEnvelopeIsNotVerifiedAgain() {
    App app =
        start(
            "oneof door(shut), door(open). volatile pet.",
            "context { system door(string). }\nevery 1s -> adapt { | door(_) -> () }");
    Verdict first = app.verdict();
    host.tell("door(open)", "pet");
    assertThat(app.verdict()).isSameAs(first);
    host.tell("guest");
    assertThat(app.verdict()).as("nothing that the app reads is tied to guest").isSameAs(first);
    host.tell("door(ajar)");
    assertThat(app.verdict()).isNotSameAs(first);
  }

  @Test
  void aChangeThatOnlyAConstraintTiesToTheAppIsVerifiedAgain() {
    App app =
        start(
            "radio. docked. volatile radio. wired :- docked. :- wired, not radio.",
            "context { system radio. }\nevery 1s -> adapt { | radio -> () }");
    host.retract("docked");
    assertThat(app.state()).isEqualTo(App.State.SUSPENDED);
  }

  @Test
  void aOneofIsWidenedOnlyWhileAStrayValueOrAnAbsenceLasts() {
    App app =
        start(
            "battery(80). oneof battery(0..100).",
            "context { system battery(int). }\nevery 1s -> adapt { | battery(L), L <= 100 -> println \"ok\" }");
    for (Runnable leave :
        List.<Runnable>of(() -> host.tell("battery(150)"), () -> host.retract("battery(_)"))) {
      leave.run();
      assertThat(app.state()).isEqualTo(App.State.SUSPENDED);
      host.advance(Duration.ofSeconds(3));
      host.tell("battery(40)");
      assertThat(host.query("battery(L)").rows()).containsExactly(List.of(40L));
      host.advance(Duration.ofSeconds(1));
      assertThat(printed()).containsExactly("ok");
    }
    assertThat(app.droppedTicks()).isEqualTo(6);
  }

  @Test
  void aFactOfAnotherShapeStandsBesideAOneof() {
    start(
        "device(camera). oneof device(wifi), device(cell). oneof door(front, shut), door(front, open).",
        "");
    host.tell("device(pen)", "door(back, open)");
    assertThat(host.query("device(D)").rows()).hasSize(3);
    assertThat(host.query("door(D, _)").rows()).hasSize(2);
  }

  @Test
  void twoMembersOfAOneofInOneChangeAreRefused() {
    start("oneof door(shut), door(open), door(ajar).", "");
    assertThatThrownBy(() -> host.tell("door(open)", "door(ajar)"))
        .hasMessageContaining("both door(open) and door(ajar)");
    assertThat(host.query("door(shut)").holds()).isTrue();
  }

  @Test
  void anAppIsVerifiedAgainFromItsPresentFacts() {
    App app =
        start(
            "device(camera).",
            "context { system device(string). }\nlet main () = adapt { | device(camera) -> tell paired }\nevery 1s -> adapt { | paired -> () }\non not paired -> println \"lost\"");
    host.retract("device(camera)");
    assertThat(app.state()).isEqualTo(App.State.RUNNING);
    app.retract("paired");
    assertThat(app.state()).isEqualTo(App.State.SUSPENDED);
    assertThat(printed()).isEmpty();
  }
}
