package coda.vm.supervision;

import coda.analysis.EvolutionGraph;
import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.analysis.evolution.Neighbourhood;
import coda.analysis.evolution.SpuriousFailures;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.syntax.Fact;
import coda.support.text.InternalErrors;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppVerifier;
import coda.vm.runtime.Cohort;
import coda.vm.runtime.HostRuntime;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A snapshot of an app, the apps that it touches and their host, for any one thread to verify. It
 * shares no facts with the running host. {@link Supervisor#isCurrent} tells afterwards whether the
 * verdict still counts.
 */
public final class VerificationTask {
  /** A drawing holds a thread that verdicts may be waiting for. */
  private static final Duration DRAWING_TIME = Duration.ofSeconds(30);

  final Cohort cohort;

  /** The hidden facts of the host's memory. */
  final List<Fact> hostMemory;

  final long epoch;

  /** How long {@link #verify} took; for ever, until it has returned. */
  Duration took = ChronoUnit.FOREVER.getDuration();

  private final AppSnapshot app;
  private final AppVerifier verifier;
  private final List<Fact> hostChanges;

  VerificationTask(Cohort cohort, HostRuntime host, HostVersion version) {
    this.app = cohort.subjects().get(0);
    this.cohort = cohort;
    this.verifier = host.verifier();
    this.hostMemory = host.memory().facts();
    this.hostChanges = Stream.concat(version.flipped().stream(), hostMemory.stream()).toList();
    this.epoch = version.epoch();
  }

  /** Returns the loaded apps that are to get the verdicts, or that a newcomer is to replace. */
  public List<AppInstance> subjects() {
    return loaded(cohort.subjects());
  }

  /** Returns the other loaded apps that the verdicts depend on. */
  public List<AppInstance> peers() {
    return loaded(cohort.peers());
  }

  private static List<AppInstance> loaded(List<AppSnapshot> apps) {
    return apps.stream().flatMap(each -> each.origin().stream()).toList();
  }

  /**
   * Returns the verdict of each subject, found with the host's full time limit.
   *
   * @throws DiagnosticException if one cannot be linked
   */
  public List<Verdict> verify() {
    AppVerifier snapshot = verifier.onSnapshot(hostChanges);
    long start = System.nanoTime();
    List<Verdict> verdicts = StoredFactsBlame.verify(snapshot, cohort);
    took = Duration.ofNanos(System.nanoTime() - start);
    return verdicts;
  }

  /** Returns the verdict of the first subject, whatever other apps do. */
  Verdict verifyAlone() {
    return verifier.onSnapshot(hostChanges).verifyAlone(app);
  }

  /** Does as {@link #verify}, but turns whatever goes wrong into undecided verdicts. */
  public List<Verdict> verifyOrUndecided() {
    try {
      return verify();
    } catch (DiagnosticException e) {
      return undecided(e.diagnostics().get(0));
    } catch (RuntimeException | Error bug) {
      return undecided(InternalErrors.at(app.definition().place(), bug));
    }
  }

  private List<Verdict> undecided(Diagnostic error) {
    Failure failure =
        new Failure(
            Failure.Kind.LIMIT, error.span(), error.message(), List.of(), List.of(), error.help());
    return cohort.subjects().stream()
        .map(
            each ->
                new Verdict(
                    each.definition().name(), verifier.hostName(), List.of(failure), List.of()))
        .toList();
  }

  /**
   * Returns the contexts that the app can reach. One with no handlers is drawn with its start,
   * unless that would now fail: the start is behind it, and no part of its verdict.
   */
  public EvolutionGraph graph(int maxNodes, boolean isViable) {
    AppVerifier snapshot = verifier.onSnapshot(hostChanges);
    if (!app.definition().hasHandlers()) {
      EvolutionGraph again = snapshot.analysis(app.unstarted()).graph(maxNodes);
      if (!isViable || !SpuriousFailures.areIn(again)) {
        return again;
      }
    }
    return snapshot.analysis(app).graph(maxNodes, isViable);
  }

  /**
   * Returns the states near the app's present one, with a failure of its verdict if one is given.
   */
  public Neighbourhood neighbourhood(Optional<Set<String>> picks, Optional<Failure> failure) {
    AppVerifier snapshot = verifier.onSnapshot(hostChanges).withTimeout(DRAWING_TIME);
    snapshot.link(app.definition());
    return snapshot.analysis(app).neighbourhood(picks, failure);
  }
}
