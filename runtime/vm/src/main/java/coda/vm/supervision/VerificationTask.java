package coda.vm.supervision;

import coda.analysis.EvolutionGraph;
import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.syntax.Fact;
import coda.support.text.InternalErrors;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppVerifier;
import coda.vm.runtime.Cohort;
import coda.vm.runtime.HostRuntime;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;

/**
 * A snapshot of an app, the apps that it touches and their host, for any one thread to verify. It
 * shares no facts with the running host. {@link Supervisor#isCurrent} tells afterwards whether the
 * verdict still counts.
 */
public final class VerificationTask {
  final Cohort cohort;

  /** The hidden facts of the host's memory. */
  final List<Fact> hostMemory;

  final long epoch;

  /** How long {@link #verify} took; for ever, until it has returned. */
  Duration took = ChronoUnit.FOREVER.getDuration();

  private final AppSnapshot app;
  private final AppVerifier verifier;
  private final List<Fact> hostChanges;

  VerificationTask(AppSnapshot app, HostRuntime host, HostVersion version) {
    this.app = app;
    this.cohort = host.cohortOf(app);
    this.verifier = host.verifier();
    this.hostMemory = host.memory().facts();
    this.hostChanges = Stream.concat(version.flipped().stream(), hostMemory.stream()).toList();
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
    Verdict verdict = StoredFactsBlame.verify(snapshot, cohort);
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
      return undecided(InternalErrors.at(app.definition().place(), bug));
    }
  }

  private Verdict undecided(Diagnostic error) {
    Failure failure =
        new Failure(
            Failure.Kind.LIMIT, error.span(), error.message(), List.of(), List.of(), error.help());
    return new Verdict(app.definition().name(), verifier.hostName(), List.of(failure), List.of());
  }

  /** Returns the contexts that the app can reach. One with no handlers is drawn with its start. */
  public EvolutionGraph graph(int maxNodes) {
    return verifier
        .onSnapshot(hostChanges)
        .analysis(app.definition().hasHandlers() ? app : app.unstarted())
        .graph(maxNodes);
  }
}
