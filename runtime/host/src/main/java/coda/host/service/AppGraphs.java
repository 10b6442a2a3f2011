package coda.host.service;

import coda.analysis.EvolutionGraph;
import coda.analysis.Verdict;
import coda.analysis.evolution.Neighbourhood;
import coda.host.store.Store;
import coda.support.DeepStack;
import coda.support.Interrupts;
import coda.vm.Internals;
import coda.vm.Program;
import coda.vm.runtime.AppInstance;
import coda.vm.supervision.VerificationTask;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Draws apps, on the threads that verify them. Each graph takes its failures from the app's
 * verdict.
 */
public final class AppGraphs {
  /**
   * What to draw.
   *
   * @param picks the topics, unless they are left to the drawing
   * @param failure the index of the failure to show, if the verdict has that many
   */
  public record Focus(Optional<Set<String>> picks, int failure) {}

  /** A snapshot of an app, with its verdict. */
  private record Judged(VerificationTask task, Verdict verdict) {
    Neighbourhood draw(Focus focus) {
      return task.neighbourhood(
          focus.picks, verdict.failures().stream().skip(focus.failure).findFirst());
    }
  }

  private final VerificationPool verifiers;

  AppGraphs(VerificationPool verifiers) {
    this.verifiers = verifiers;
  }

  /** Draws all the contexts that an app can reach from its present facts. */
  public <T> CompletableFuture<T> whole(
      String name, int maxNodes, Function<EvolutionGraph, T> write) {
    return submit(
        () -> {
          Judged app = deployed(name);
          return write.apply(app.task.graph(maxNodes, app.verdict.isViable()));
        });
  }

  /** Draws the states near a deployed app's present one. */
  public <T> CompletableFuture<T> near(String name, Focus focus, Function<Neighbourhood, T> write) {
    return submit(() -> write.apply(deployed(name).draw(focus)));
  }

  /** Does the same for an app that is not deployed. It is verified as its deployment would be. */
  public <T> CompletableFuture<T> nearCandidate(
      String name,
      byte[] content,
      boolean isBundle,
      boolean fresh,
      Focus focus,
      Function<Neighbourhood, T> write) {
    return submit(
        () -> {
          HostService.checkName(name);
          Program program = AppSources.compile(name, content, isBundle).orElseThrow();
          HostService.Candidate candidate =
              new HostService.Candidate(
                  name,
                  Internals.definition(program).named(name),
                  new Store.Release(content, ""),
                  fresh);
          VerificationTask task =
              verifiers.onLoop(
                  HostLoop.Need.NOTHING, all -> all.supervisor.snapshot(all.snapshotOf(candidate)));
          return write.apply(new Judged(task, task.verify().get(0)).draw(focus));
        });
  }

  private Judged deployed(String name) {
    return verifiers.onLoop(
        HostLoop.Need.NOTHING,
        all -> {
          AppInstance app = all.loaded(name);
          return new Judged(all.supervisor.snapshot(app), app.verification().verdict());
        });
  }

  private <T> CompletableFuture<T> submit(Supplier<T> work) {
    return verifiers.submit(
        () -> {
          T drawn = DeepStack.call(work);
          // An interrupt may have cut the drawing short.
          Interrupts.check();
          return drawn;
        });
  }
}
