package coda.vm.supervision;

import static org.assertj.core.api.Assertions.assertThat;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.host.FactChange;
import coda.vm.Coda;
import coda.vm.Host;
import coda.vm.Internals;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppState;
import coda.vm.runtime.HostClock;
import coda.vm.runtime.RuntimeListener;
import coda.vm.runtime.VerificationStatus;
import coda.vm.values.EventValue;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The time box is zero, so an app that no rehearsal vouches for is left pending. */
class RehearsalTest {
  private static final String HOST =
      """
      lamp(a). lamp(b). volatile motion. volatile broken(L) :- lamp(L).
      output power(L, on), power(L, off) :- lamp(L).
      never power(L, on), power(L, off).
      """;

  private static final String LIGHTS =
      """
      context {
        system lamp(string), motion.
        output power(string, string).
        power(L, on) :- lamp(L), motion.
      }
      """;

  private final Supervisor supervisor =
      new Supervisor(
          Internals.config(Host.builder().source(new Source("host.dl", HOST))),
          new HostClock(),
          new Deaf(),
          Duration.ZERO);

  private static final class Deaf implements RuntimeListener {
    @Override
    public void printed(AppInstance app, String text) {}

    @Override
    public void emitted(AppInstance app, EventValue event) {}

    @Override
    public void failed(AppInstance app, DiagnosticException error) {}

    @Override
    public void warned(AppInstance app, Diagnostic warning) {}
  }

  private AppInstance start(String name, String source) {
    AppSnapshot snapshot =
        AppSnapshot.initial(
            Internals.definition(Coda.compile(new Source(name + ".coda", source)).orElseThrow()));
    Verdict verdict = supervisor.runtime().verify(snapshot);
    AppInstance app = supervisor.load(snapshot, new VerificationStatus.Finished(verdict));
    app.start();
    return app;
  }

  private static FactChange tell(String fact) {
    return FactChange.parse(List.of(), List.of(fact));
  }

  private void rehearseAndMake(FactChange change) {
    supervisor.observe(List.of(change), supervisor.rehearse(change).run(null));
  }

  @Test
  void appsRunOnWhileDevicesJoinAndLeave() {
    AppInstance lights = start("lights", LIGHTS);
    AppInstance twin = start("twin", LIGHTS);
    supervisor.runtime().change(tell("motion"));

    rehearseAndMake(tell("lamp(c)"));
    assertThat(lights.published()).hasSize(3);
    rehearseAndMake(FactChange.parse(List.of("lamp(a)"), List.of()));
    assertThat(lights.published()).hasSize(2);
    assertThat(List.of(lights.state(), twin.state())).containsOnly(AppState.RUNNING);
    assertThat(supervisor.rehearse(tell("unread(1)")).isNeeded()).isFalse();
  }

  @Test
  void aChangeThatBringsAConflictSuspendsAnApp() {
    AppInstance lights = start("lights", LIGHTS);
    AppInstance rival =
        start("rival", LIGHTS.replace("power(L, on) :- lamp(L)", "power(c, off) :- lamp(c)"));

    rehearseAndMake(tell("lamp(c)"));
    assertThat(List.of(lights.state(), rival.state())).contains(AppState.SUSPENDED);
    assertThat(List.of(lights.verification(), rival.verification()))
        .hasOnlyElementsOfType(VerificationStatus.Finished.class);
  }

  @Test
  void aVerdictDoesNotCountForAnAppThatHasMoved() {
    AppInstance lights = start("lights", LIGHTS);
    Rehearsal stale = supervisor.rehearse(tell("lamp(c)")).run(null);
    supervisor.runtime().change(tell("motion"));

    assertThat(stale.vouchesFor(supervisor.rehearse(tell("lamp(c)")))).isFalse();
    supervisor.observe(List.of(tell("lamp(c)")), stale);
    assertThat(lights.verification()).isInstanceOf(VerificationStatus.Pending.class);
  }

  @Test
  void aVerdictDoesNotCountOnAnotherEnvelope() {
    AppInstance lights = start("lights", LIGHTS);
    supervisor.observe(List.of(tell("lamp(d)")), supervisor.rehearse(tell("lamp(c)")).run(null));
    assertThat(lights.verification()).isInstanceOf(VerificationStatus.Pending.class);
  }
}
