package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.Source;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ApiTest {
  private static final String CAMERA =
      """
      context { system device(string). system battery(int). mode(day). :- battery(0), mode(night). }
      let main () = adapt { | device(camera), mode(day) -> tell shot(1); println "click" }
      """;

  private final StringBuilder output = new StringBuilder();

  private static Program compile(String text) {
    return Coda.compile(new Source("a.coda", text)).orElseThrow();
  }

  private Host.Builder host(String text) {
    return Host.builder().source(new Source("h.dl", text)).output(output);
  }

  @Test
  void aViableAppRunsAndItsFactsCanBeAsked() {
    App app = host("device(camera).").build().load(compile(CAMERA));
    assertThat(app.state()).isEqualTo(App.State.LOADED);
    app.start();
    assertThat(output).hasToString("click\n");
    assertThat(app.state()).isEqualTo(App.State.RUNNING);
    assertThat(app.query("shot(N), device(D)"))
        .isEqualTo(new Answers(List.of("N", "D"), List.of(List.of(1L, "camera"))));
    assertThatThrownBy(app::start).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aRejectedAppIsNotLoaded() {
    RejectedException rejected =
        catchThrowableOfType(RejectedException.class, () -> host("").build().load(compile(CAMERA)));
    Failure failure = rejected.verdict().failures().get(0);
    assertThat(failure.span()).hasToString("a.coda:2:15");
    assertThat(failure.reasons())
        .containsExactly(new Failure.Reason("device(camera), mode(day)", "needs device(camera)"));
    assertThat(output).isEmpty();
  }

  @Test
  void aChangeSuspendsAnAppUntilItIsViableAgain() {
    Host host = host("device(camera).").build();
    App app = host.load(compile(CAMERA));
    host.retract("device(_)");
    assertThat(app.state()).isEqualTo(App.State.SUSPENDED);
    assertThatThrownBy(app::start).isInstanceOf(RejectedException.class);
    host.tell("device(camera)");
    app.retract("mode(day)");
    assertThat(app.state()).isEqualTo(App.State.SUSPENDED);
    app.tell("mode(day)");
    app.start();
    assertThat(output).hasToString("click\n");
  }

  @Test
  void afterTheStartOnlyInvariantsCanSuspend() {
    Host host = host("device(camera).").build();
    App app = host.load(compile(CAMERA));
    app.start();
    host.change(List.of("device(camera)"), List.of("battery(0)"));
    assertThat(app.state()).isEqualTo(App.State.RUNNING);
    app.tell("mode(night)");
    assertThat(app.state()).isEqualTo(App.State.SUSPENDED);
    assertThat(app.verdict().failures().get(0).kind()).isEqualTo(Failure.Kind.INVARIANT);
  }

  @Test
  void aBadChangeIsRefusedWhole() {
    Host host = host("device(camera). :- wifi, airplane.").build();
    App app = host.load(compile(CAMERA));
    assertThatThrownBy(() -> host.tell("wifi", "airplane"))
        .hasMessageContaining("break this constraint");
    assertThatThrownBy(() -> host.tell("wifi", "battery(full)"))
        .hasMessageContaining("does not fit");
    assertThatThrownBy(() -> host.tell("wifi", "battery(X)")).hasMessageContaining("is not a fact");
    assertThatThrownBy(() -> app.tell("mode(dusk)", "shot(a)"))
        .hasMessageContaining("does not fit");
    assertThatThrownBy(() -> app.tell("device(pen)"))
        .hasMessageContaining("no predicate device/1 of its own");
    assertThat(host.query("wifi").holds()).isFalse();
    assertThat(app.query("mode(dusk)").holds()).isFalse();
  }

  @Test
  void aRunTimeErrorDropsTheUpdates() {
    App app =
        host("")
            .build()
            .load(compile("context { old. } let main () = retract old; tell young; 1 / 0"));
    assertThatThrownBy(app::start)
        .isInstanceOf(RunException.class)
        .hasMessageContaining("division by zero");
    assertThat(app.state()).isEqualTo(App.State.FAILED);
    assertThat(app.query("old, not young").holds()).isTrue();
  }

  @Test
  void appsShareTheHostAndNothingElse() {
    Host host = host("device(camera).").build();
    Program program = compile(CAMERA);
    App first = host.load(program);
    App second = host.load(program);
    first.start();
    first.close();
    host.tell("battery(7)");
    assertThat(second.query("battery(7), not shot(_)").holds()).isTrue();
    assertThat(host.query("shot(_)").holds()).isFalse();
  }

  @Test
  void plainDataPassesThroughAnExtern() {
    String type = "(int, float, bool) -> string list -> shape option list";
    List<Object> seen = new ArrayList<>();
    Extern probe =
        arguments -> {
          seen.addAll(arguments);
          return List.of(
              Optional.empty(), Optional.of(new Extern.Variant("Circle", Optional.of(2))));
        };
    String text =
        "type shape = Dot | Circle of float\nextern probe : "
            + type
            + "\nlet main () = print (show (probe (1, 2.5, true) [\"a\"]))";
    host("").extern("probe", type, probe).build().load(compile(text)).start();
    assertThat(seen).containsExactly(List.of(1L, 2.5, true), List.of("a"));
    assertThat(output).hasToString("[None, Some (Circle 2.0)]");
  }

  @Test
  void anExternOfAnotherTypeIsARejection() {
    Verdict verdict =
        host("")
            .extern("f", "int -> int", arguments -> 1)
            .build()
            .verify(compile("extern f : unit -> int"));
    assertThat(verdict.failures())
        .extracting(Failure::message)
        .containsExactly("the host provides f with the type int -> int");
  }

  @Test
  void whatAnExternDoesWrongIsARunTimeError() {
    List<Host> self = new ArrayList<>();
    Map<String, Extern> externs =
        Map.of(
            "returned seven, which does not fit", arguments -> "seven",
            "returned null, which does not fit", arguments -> null,
            "failed: no lens",
                arguments -> {
                  throw new IOException("no lens");
                },
            "cannot change facts",
                arguments -> {
                  self.get(0).tell("a");
                  return 1;
                });
    externs.forEach(
        (message, extern) -> {
          self.add(0, host("").extern("f", "unit -> int", extern).build());
          App app = self.get(0).load(compile("extern f : unit -> int\nlet main () = f ()"));
          assertThatThrownBy(app::start)
              .hasMessageStartingWith("a.coda:2:15: error: the extern f")
              .hasMessageContaining(message);
        });
  }

  @Test
  void anExternMayQueryItsHost() {
    List<Host> self = new ArrayList<>();
    self.add(
        host("level(7).")
            .extern(
                "f", "unit -> int", arguments -> self.get(0).query("level(N)").rows().get(0).get(0))
            .build());
    self.get(0).load(compile("extern f : unit -> int\nlet main () = print (show (f ()))")).start();
    assertThat(output).hasToString("7");
  }

  @Test
  void outOfTimeIsUndecidedAndNotLoaded() {
    Host host = host("device(camera).").timeout(Duration.ofNanos(1)).build();
    RejectedException rejected =
        catchThrowableOfType(RejectedException.class, () -> host.load(compile(CAMERA)));
    assertThat(rejected.verdict().outcome()).isEqualTo(Verdict.Outcome.UNDECIDED);
  }
}
