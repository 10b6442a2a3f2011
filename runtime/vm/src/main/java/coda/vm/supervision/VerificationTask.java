package coda.vm.supervision;

import coda.analysis.EvolutionGraph;
import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.syntax.Fact;
import coda.support.text.InternalErrors;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppVerifier;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;

/**
 * A snapshot of an app and its host, for any one thread to verify. It shares no facts with the
 * running host. {@link Supervisor#isCurrent} tells afterwards whether the verdict still counts.
 */
public final class VerificationTask {
  final AppDefinition app;
  final List<Fact> facts;
  final boolean started;
  final long epoch;

  /** How long {@link #verify} took; for ever, until it has returned. */
  Duration took = ChronoUnit.FOREVER.getDuration();

  private final AppVerifier verifier;
  private final List<Fact> hostChanges;

  VerificationTask(
      AppDefinition app,
      List<Fact> facts,
      boolean started,
      AppVerifier verifier,
      HostVersion version) {
    this.app = app;
    this.facts = facts;
    this.started = started;
    this.verifier = verifier;
    this.hostChanges = version.flipped();
    this.epoch = version.epoch();
  }

  /**
   * Verifies the app, with the host's full time limit.
   *
   * @throws DiagnosticException if it cannot be linked
   */
  public Verdict verify() {
    AppVerifier snapshot = verifier.onSnapshot(hostChanges);
    long start = System.nanoTime();
    Verdict verdict = StoredFactsBlame.verify(snapshot, app, facts, started);
    took = Duration.ofNanos(System.nanoTime() - start);
    return verdict;
  }

  /** Does as {@link #verify}, but turns whatever goes wrong into an undecided verdict. */
  public Verdict verifyOrUndecided() {
    try {
      return verify();
    } catch (DiagnosticException e) {
      return undecided(e.diagnostics().get(0));
    } catch (RuntimeException | Error bug) {
      return undecided(InternalErrors.at(app.place(), bug));
    }
  }

  private Verdict undecided(Diagnostic error) {
    Failure failure =
        new Failure(
            Failure.Kind.LIMIT, error.span(), error.message(), List.of(), List.of(), error.help());
    return new Verdict(app.name(), verifier.hostName(), List.of(failure), List.of());
  }

  /** Returns the contexts that the app can reach. One with no handlers is drawn with its start. */
  public EvolutionGraph graph(int maxNodes) {
    return verifier
        .onSnapshot(hostChanges)
        .analysis(app, facts, started && app.hasHandlers())
        .graph(maxNodes);
  }
}
