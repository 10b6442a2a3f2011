package coda.vm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.analysis.Verdict;
import coda.context.Source;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OutputsTest {
  private static final String LAMP =
      "volatile late, motion. output lamp(on), lamp(off). never lamp(on), lamp(off).";
  private static final String NIGHT =
      "context { system late. output lamp(string). lamp(off) :- late. }";
  private static final String MOTION =
      "context { system motion. output lamp(string). lamp(on) :- motion. }";
  private static final String POLITE =
      "context { system motion, late. output lamp(string). lamp(on) :- motion, not late. }";

  private final StringBuilder printed = new StringBuilder();
  private final List<String> driven = new ArrayList<>();
  private final List<String> errors = new ArrayList<>();

  private static Program compile(String name, String text) {
    return Coda.compile(new Source(name, text)).orElseThrow();
  }

  private Host host(String text) {
    return Host.builder()
        .source(new Source("h.dl", text))
        .output(printed)
        .onOutput(
            output -> driven.add((output.holds() ? "+" : "-") + output.name() + output.values()))
        .onError((app, error) -> errors.add(error.getMessage()))
        .build();
  }

  private static App run(Host host, String name, String text) {
    App app = host.load(compile(name, text));
    app.start();
    return app;
  }

  private static App runUnverified(Host host, String name, String text) {
    App app = host.loadUnverified(compile(name, text));
    app.start();
    return app;
  }

  @Test
  void theListenerHearsOnlyOfRestsAndFirstOfWhatGoes() {
    Host host = host(LAMP);
    run(host, "a", NIGHT);
    App polite = run(host, "b", POLITE);
    host.tell("motion");
    host.tell("late");
    host.retract("late");
    polite.close();
    assertThat(driven)
        .containsExactly(
            "+lamp[on]", "-lamp[on]", "+lamp[off]", "-lamp[off]", "+lamp[on]", "-lamp[on]");
    assertThat(errors).isEmpty();
  }

  @Test
  void anOutputHoldsWhileAnyAppPublishesIt() {
    Host host = host(LAMP + " motion.");
    Program program = compile("a", MOTION);
    List<App> apps = List.of(host.load(program), host.load(program));
    apps.forEach(App::start);
    apps.get(0).close();
    assertThat(host.query("lamp(on)").holds()).isTrue();
    apps.get(1).close();
    assertThat(driven).containsExactly("+lamp[on]", "-lamp[on]");
  }

  @Test
  void appsTakeTurnsByNameAndAPublicationHandsTheTurnBack() {
    Host host = host("volatile phone. output away.");
    run(host, "c", "context { system phone. } on phone -> print \"c\"");
    run(host, "b", "context { system phone. output away. } on phone -> print \"b\"; tell away");
    run(
        host,
        "a",
        "context { system phone, away. } on phone -> print \"a\"\non away -> print \"A\"");
    host.tell("phone");
    assertThat(printed).hasToString("abAc");
  }

  @Test
  void theNewcomerIsRefusedAndTheOthersGoOn() {
    Host host = host(LAMP);
    App night = run(host, "night", NIGHT);
    Verdict verdict = host.verify(compile("motion", MOTION));
    assertThat(verdict.failures().get(0).apps()).containsExactly("motion", "night");
    assertThatThrownBy(() -> run(host, "motion", MOTION)).isInstanceOf(RejectedException.class);
    assertThat(night.state()).isEqualTo(App.State.RUNNING);
    night.close();
    assertThat(run(host, "motion", MOTION).state()).isEqualTo(App.State.RUNNING);
  }

  @Test
  void aChangeThatOnlyAPolicyReadsSuspendsOnlyTheAppsWithAPart() {
    Host host =
        host(
            "volatile late, motion. motion. output lamp(on), lamp(off). never lamp(on), lamp(off), strict.");
    App bystander = run(host, "a", POLITE);
    App motion = run(host, "motion", MOTION);
    App night = run(host, "night", NIGHT);
    host.tell("strict");
    assertThat(Stream.of(bystander, motion, night).map(App::state))
        .containsExactly(App.State.RUNNING, App.State.SUSPENDED, App.State.SUSPENDED);
    night.close();
    assertThat(motion.state()).isEqualTo(App.State.RUNNING);
    assertThat(driven).containsExactly("+lamp[on]");
  }

  @Test
  void aSuspendedAppPublishesNothingUntilItResumes() {
    Host host = host("output heater. never heater, open.");
    App app = run(host, "a", "context { output heater. heater. }");
    host.tell("open");
    assertThat(app.state()).isEqualTo(App.State.SUSPENDED);
    host.retract("open");
    assertThat(driven).containsExactly("+heater[]", "-heater[]", "+heater[]");
  }

  @Test
  void aPolicyThatTheHostAloneCanBreakSuspendsNobody() {
    Host host = host("output shut. never leak, not shut.");
    App app = run(host, "a", "context { system leak. output shut. shut :- leak. }");
    host.tell("leak");
    assertThat(app.state()).isEqualTo(App.State.RUNNING);
    assertThat(driven).containsExactly("+shut[]");
  }

  @Test
  void aBreachAtRunTimeStopsTheAppsWithAPartBeforeDevicesAreDriven() {
    Host host =
        host(
            "volatile go. output load(_, _). too_much :- S = sum W : { load(_, W) }, S > 10. never too_much. output fan.");
    App first = runUnverified(host, "a", "context { output load(string, int). load(oven, 8). }");
    App second =
        runUnverified(
            host, "b", "context { system go. output load(string, int). load(iron, 8) :- go. }");
    App third = runUnverified(host, "c", "context { system go. output fan. fan :- go. }");
    host.tell("go");
    assertThat(Stream.of(first, second, third).map(App::state))
        .containsExactly(App.State.FAILED, App.State.FAILED, App.State.RUNNING);
    assertThat(driven).containsExactly("+load[oven, 8]", "-load[oven, 8]", "+fan[]");
    assertThat(errors).hasSize(2).allMatch(error -> error.contains("this policy is broken"));
  }

  @Test
  void aNeverThatARunTimeErrorBreaksStopsTheAppBeforeItPublishes() {
    Host host = host("volatile open. oneof n(1), n(0). output heater, fan.");
    App app =
        run(
            host,
            "a",
            """
            context { system open, n(int). output heater, fan. fan :- open. never heater, open. }
            on not open -> tell heater
            on open -> retract heater; for n(?n) do print (show (1 / n)) done
            """);
    host.tell("open", "n(0)");
    assertThat(app.state()).isEqualTo(App.State.FAILED);
    assertThat(driven).containsExactly("+heater[]", "-heater[]");
    assertThat(errors).last().asString().contains("this holds while the app is at rest");
  }

  @Test
  void aComputedValueOfNoShapeStopsTheApp() {
    Host host = host("output level(0..10).");
    App app =
        run(
            host,
            "a",
            "context { output level(int). } event Set = { n : int }\non Set e -> retract level(_); tell level($(e.n))");
    host.emit("Set", "{\"n\": 3}");
    host.emit("Set", "{\"n\": 11}");
    assertThat(app.state()).isEqualTo(App.State.FAILED);
    assertThat(driven).containsExactly("+level[3]", "-level[3]");
    assertThat(errors).singleElement().asString().contains("would publish level(11)");
  }

  @Test
  void outputsByRuleFollowTheHostsFacts() {
    Host host = host("room(hall). output heater(R) :- room(R).");
    App all =
        run(
            host,
            "a",
            "context { system room(string). output heater(string). heater(R) :- room(R). }");
    App one = run(host, "b", "context { output heater(string). heater(hall). }");
    host.change(List.of("room(hall)"), List.of("room(study)"));
    assertThat(Stream.of(all, one).map(App::state))
        .containsExactly(App.State.RUNNING, App.State.SUSPENDED);
    assertThat(driven).containsExactly("+heater[hall]", "-heater[hall]", "+heater[study]");
  }

  @Test
  void anUnverifiedAppThatChasesAnotherIsStopped() {
    Host host = host("output heater, fan.");
    App verified = run(host, "a", "context { system fan. output heater. heater :- not fan. }");
    App chaser = runUnverified(host, "b", "context { system heater. output fan. fan :- heater. }");
    assertThat(Stream.of(verified, chaser).map(App::state))
        .containsExactly(App.State.RUNNING, App.State.FAILED);
    assertThat(driven).containsExactly("+heater[]");
    assertThat(errors).singleElement().asString().contains("the outputs of a and b still change");
  }

  @Test
  void anOutputMustFitTheTypesOfItsReaders() {
    Host host = host("output level(_). shown(X) :- level(X).");
    String publisher = "context { output level(string). level(high). }";
    App direct = run(host, "a", "context { system level(int). }");
    assertThatThrownBy(() -> run(host, "b", publisher))
        .hasMessageContaining("`output level(string)` of b does not fit `system level(int)` of a");
    direct.close();
    App indirect = run(host, "a", "context { system shown(int). }");
    App publishing = run(host, "b", publisher);
    assertThat(indirect.state()).isEqualTo(App.State.SUSPENDED);
    publishing.close();
    assertThat(indirect.state()).isEqualTo(App.State.RUNNING);
  }

  @Test
  void nobodyCanTellAnOutputFromOutside() {
    Host host = host(LAMP);
    assertThatThrownBy(() -> host.tell("lamp(on)")).hasMessageContaining("lamp/1 is an output");
    assertThatThrownBy(() -> host.retract("lamp(_)")).hasMessageContaining("lamp/1 is an output");
  }

  @Test
  void aPolicyOverTimeIsWatchedAsTimeRuns() {
    Host host = host("output pump. never pump for 1h.");
    App app = runUnverified(host, "a", "context { output pump. pump. }");
    host.advance(Duration.ofHours(2));
    assertThat(app.state()).isEqualTo(App.State.FAILED);
    assertThat(driven).containsExactly("+pump[]", "-pump[]");
  }
}
