package coda.vm.supervision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.host.FactChange;
import coda.context.snapshot.FactList;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.vm.Coda;
import coda.vm.Host;
import coda.vm.Internals;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppState;
import coda.vm.runtime.HostClock;
import coda.vm.runtime.HostConfig;
import coda.vm.runtime.HostRuntime;
import coda.vm.runtime.NotViableException;
import coda.vm.runtime.OutputChange;
import coda.vm.runtime.RuntimeListener;
import coda.vm.values.EventValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a verdict is told of an app's past, and when that makes it stale. */
class SupervisorTest {
  /** It fails to adapt if it remembers a door that is not the front one. */
  private static final String DOORS =
      """
      context { system %s(string). odd :- %<s(D) within 1h, D != front. }
      every 1m -> adapt { | not odd -> () }
      """;

  private static final String LAMP =
      "volatile late, motion. output lamp(on), lamp(off). never lamp(on), lamp(off).";
  private static final String ON =
      "context { system late. output lamp(string). lamp(on) :- not late. }";
  private static final String OFF =
      "context { system late. output lamp(string). lamp(off) :- late. }";

  private final List<String> driven = new ArrayList<>();
  private Supervisor supervisor = supervisor("");
  private HostRuntime host = supervisor.runtime();

  private Supervisor supervisor(String text) {
    RuntimeListener listener =
        new RuntimeListener() {
          @Override
          public void printed(AppInstance app, String text) {}

          @Override
          public void emitted(AppInstance app, EventValue event) {}

          @Override
          public void failed(AppInstance app, DiagnosticException error) {
            throw new AssertionError(error);
          }

          @Override
          public void warned(AppInstance app, Diagnostic warning) {}

          @Override
          public void outputsChanged(List<OutputChange> changes) {
            changes.forEach(change -> driven.add(change.output() + " " + change.after()));
          }
        };
    HostConfig config = Internals.config(Host.builder().source(new Source("h.dl", text)));
    return new Supervisor(config, new HostClock(), listener, Duration.ofMinutes(1));
  }

  private void onHost(String text) {
    supervisor = supervisor(text);
    host = supervisor.runtime();
  }

  private static AppDefinition compile(String name, String text) {
    return Internals.definition(Coda.compile(new Source(name, text)).orElseThrow());
  }

  private AppInstance run(AppSnapshot snapshot) {
    AppInstance app = supervisor.load(snapshot, supervisor.verifyBriefly(snapshot));
    app.start();
    return app;
  }

  private AppInstance run(String name, String text) {
    return run(AppSnapshot.initial(compile(name, text)));
  }

  private void tell(String fact) {
    host.change(FactChange.parse(List.of(), List.of(fact)));
  }

  private void retract(String fact) {
    host.change(FactChange.parse(List.of(fact), List.of()));
  }

  @Test
  void anAtomThatHasLeftTheEnvelopeIsStillRemembered() {
    onHost("volatile door(front).");
    AppInstance app = run("a", DOORS.formatted("door"));
    tell("door(back)");
    retract("door(back)");
    assertThat(app.state()).isEqualTo(AppState.SUSPENDED);
    assertThat(supervisor.snapshot(app).verify().get(0).isViable()).isFalse();
    assertThat(host.verify(app.successor(app.definition(), app.facts())).isViable()).isFalse();
    AppSnapshot stored =
        AppSnapshot.stored(
            app.definition(), app.facts(), app.memory().stored(), Set.of(), host.clock().now());
    assertThat(host.verify(stored).isViable()).isFalse();
    assertThat(host.verify(stored.fresh()).isViable()).isTrue();
  }

  @Test
  void anAppResumesOnceTheAtomIsForgotten() {
    onHost("volatile door(front).");
    AppInstance app = run("a", DOORS.formatted("door"));
    tell("door(back)");
    retract("door(back)");
    host.advance(Duration.ofHours(1));
    assertThat(app.state()).isEqualTo(AppState.RUNNING);
  }

  @Test
  void aSnapshotOfTheHostHasItsMemory() {
    onHost("volatile door(front). used(D) :- door(D) within 1h.");
    tell("door(back)");
    retract("door(back)");
    AppSnapshot app = AppSnapshot.initial(compile("a", DOORS.formatted("used")));
    assertThat(supervisor.snapshot(app).verify().get(0).isViable()).isFalse();
    host.advance(Duration.ofHours(1));
    assertThat(supervisor.snapshot(app).verify().get(0).isViable()).isTrue();
  }

  @Test
  void aReplacementRemembersWhatItNoLongerTells() {
    onHost("volatile bell.");
    String context = "context { system bell. own rung(string). odd :- rung(_) within 1h. }\n";
    AppInstance old =
        run("a", context + "on bell -> tell rung(back)\non not bell -> retract rung(back)");
    AppDefinition next = compile("a", context + "every 1m -> adapt { | not odd -> () }");
    VerificationTask task = supervisor.snapshot(old.successor(next, old.facts()));
    assertThat(task.verify().get(0).isViable()).isTrue();
    tell("bell");
    retract("bell");
    assertThat(supervisor.isCurrent(task, old.successor(next, old.facts()))).isFalse();
    assertThat(host.verify(old.successor(next, old.facts())).isViable()).isFalse();
  }

  @Test
  void aVerdictIsStaleOnceAnAppThatItTouchesHasCome() {
    onHost(LAMP + " output fan.");
    AppSnapshot app = AppSnapshot.initial(compile("a", ON));
    VerificationTask task = supervisor.snapshot(app);
    run("b", "context { output fan. fan. }");
    assertThat(host.cohortOf(app).peers()).isEmpty();
    assertThat(supervisor.isCurrent(task, app)).isTrue();
    run("c", OFF);
    assertThat(supervisor.isCurrent(task, app)).isFalse();
    task = supervisor.snapshot(app);
    tell("late");
    assertThat(supervisor.isCurrent(task, app)).isTrue();
  }

  @Test
  void aResumptionIsProvedFromTheAnswersThatHaveFired() {
    onHost("volatile smoke. smoke.");
    AppInstance app =
        run("a", "context { system smoke. never smoke, not fan. } on smoke -> tell fan");
    app.change(FactChange.parse(List.of(), List.of("fan")));
    assertThat(host.verify(app.snapshot()).isViable()).isTrue();
    app.change(FactChange.parse(List.of("fan"), List.of()));
    assertThat(app.state()).isEqualTo(AppState.SUSPENDED);
  }

  @Test
  void aReplacementLeavesNoGap() {
    onHost(LAMP + " output fan.");
    AppInstance old = run("a", "context { output lamp(string), fan. lamp(on). fan. }");
    AppInstance next = run(old.successor(compile("a", ON), List.of()));
    supervisor.unload(old);
    assertThat(next.published()).hasSize(1);
    assertThat(driven).containsExactly("fan [a]", "lamp(on) [a]", "fan []");
  }

  @Test
  void aPendingAppKeepsItsOutputsExceptThoseInABreach() {
    onHost(LAMP + " output fan.");
    AppInstance on =
        run("a", "context { system late. output lamp(string), fan. fan. lamp(on) :- not late. }");
    AppInstance off = run("b", OFF);
    supervisor.pause(on);
    assertThat(on.published()).hasSize(2);
    driven.clear();
    tell("late");
    assertThat(driven).containsExactly("lamp(off) [b]", "lamp(on) []");
    VerificationTask task = supervisor.snapshot(on);
    supervisor.complete(task, task.verify());
    assertThat(Stream.of(on, off).map(AppInstance::state)).containsOnly(AppState.RUNNING);
  }

  @Test
  void aRestartOfTheHostLeavesNoGap() {
    onHost("output away, siren.");
    Map<String, String> apps =
        Map.of(
            "a", "context { system away. output siren. siren :- not away. }",
            "b", "context { output away. away. }");
    Set<Fact> away = Set.of(new Fact(new Predicate("away", 0), List.of()));
    host.asOneChange(
        () ->
            new TreeMap<>(apps)
                .forEach(
                    (name, text) -> {
                      AppDefinition app = compile(name, text);
                      run(
                          AppSnapshot.stored(
                              app,
                              app.context().initialFacts(),
                              Map.of(),
                              name.equals("b") ? away : Set.of(),
                              0));
                    }));
    assertThat(driven).containsExactly("away [b]");
  }

  @Test
  void callsKeepTheLastProvedSnapshotWhileAVerdictIsPending() {
    onHost("rate(1).");
    AppDefinition program =
        compile("a", "context { system rate(int). } let f () = adapt { | rate(?n) -> n }");
    AppInstance app = run(AppSnapshot.initial(program.withCalls(List.of("f"))));
    Supplier<Object> call =
        () -> app.calls().open("f").call(new Object[] {new Object[0]}, FactList.EMPTY);

    supervisor.pause(app);
    VerificationTask task = supervisor.snapshot(app);
    assertThat(call.get()).isEqualTo(1L);
    supervisor.complete(task, task.verify());
    host.change(FactChange.parse(List.of("rate(1)"), List.of("rate(2)")));
    assertThat(call.get()).isEqualTo(2L);

    retract("rate(2)");
    supervisor.pause(app);
    assertThatThrownBy(call::get).isInstanceOf(NotViableException.class);
  }
}
