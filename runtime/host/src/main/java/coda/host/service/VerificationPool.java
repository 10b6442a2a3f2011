package coda.host.service;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.support.Prose;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.VerificationStatus;
import coda.vm.supervision.VerificationTask;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;

/** The threads that compile and verify, so that no app waits for another's verdict. */
final class VerificationPool {
  private static final int THREADS = 2;
  private static final int MAX_WAITING = 64;
  private static final int MAX_TRIES = 3;

  private final HostLoop loop;
  private final Supplier<Deployments> deployments;
  private final AtomicInteger requests = new AtomicInteger();
  private final ExecutorService threads =
      Executors.newFixedThreadPool(
          THREADS,
          task -> {
            Thread thread = new Thread(task, "verifier");
            thread.setDaemon(true);
            return thread;
          });

  /** Makes a pool, which calls {@code deployments} only on the loop's thread. */
  VerificationPool(HostLoop loop, Supplier<Deployments> deployments) {
    this.loop = loop;
    this.deployments = deployments;
  }

  /** Queues work for the pool. The result fails with {@link RefusedException} if too much waits. */
  <T> CompletableFuture<T> submit(Supplier<T> work) {
    try {
      if (requests.incrementAndGet() > MAX_WAITING) {
        throw new RefusedException(
            RefusedException.Reason.BUSY,
            "the host has " + Prose.count(MAX_WAITING, "app") + " to verify already");
      }
      return CompletableFuture.supplyAsync(work, threads)
          .whenComplete((result, error) -> requests.decrementAndGet());
    } catch (RefusedException | RejectedExecutionException e) {
      requests.decrementAndGet();
      return CompletableFuture.failedFuture(
          e instanceof RefusedException ? e : RefusedException.stopping());
    }
  }

  /** Waits for some work on the loop's thread. */
  <T> T onLoop(HostLoop.Need need, Function<Deployments, T> work) {
    return loop.submitUnbounded(need, () -> work.apply(deployments.get())).join();
  }

  /**
   * Finds the verdict that an app is waiting for. If that is stale when it comes, the app is still
   * pending at its next review, and comes here again. Call this on the loop's thread.
   */
  void reverify(DeployedApp deployed) {
    AppInstance app = requireNonNull(deployed.app);
    VerificationTask task = deployments.get().supervisor.snapshot(app);
    deployed.verifying = true;
    if (threads.isShutdown()) {
      return;
    }
    var unused =
        CompletableFuture.runAsync(
            () -> {
              Verdict verdict = task.verifyOrUndecided();
              onLoop(
                  HostLoop.Need.NOTHING,
                  all -> {
                    deployed.verifying = false;
                    if (deployed.app == app) {
                      all.markDirty(deployed);
                      if (!deployed.paused) {
                        all.supervisor.complete(app, task, verdict);
                      }
                    }
                    return deployed;
                  });
            },
            threads);
  }

  /**
   * Verifies a candidate and, if it is viable and this is no dry run, starts it. Call this on one
   * of the pool's threads.
   *
   * <p>The version that runs may keep changing the facts that the candidate is verified from. So it
   * is paused from the second try on.
   *
   * @throws RefusedException if the verdict is stale at each try
   */
  HostService.Deployment deploy(HostService.Candidate candidate, boolean dryRun) {
    HostLoop.Need need = dryRun ? HostLoop.Need.NOTHING : HostLoop.Need.STORAGE;
    List<DeployedApp> paused = new ArrayList<>();
    try {
      for (int tries = 0; tries < MAX_TRIES; tries++) {
        boolean isRetry = tries > 0;
        Attempt attempt =
            onLoop(
                need,
                all -> {
                  if (isRetry) {
                    pause(all, candidate.name(), paused);
                  }
                  return prepare(all, candidate);
                });
        Verdict verdict = attempt.task.verify();
        Optional<HostService.Deployment> outcome =
            dryRun || !verdict.isViable()
                ? Optional.of(new HostService.Deployment(verdict, null, false))
                : onLoop(need, all -> install(all, candidate, attempt.task, verdict));
        if (outcome.isPresent()) {
          return outcome.get().withWarnings(attempt.warnings);
        }
      }
      throw new RefusedException(
          RefusedException.Reason.CONFLICT,
          "the host left its envelope during each of "
              + MAX_TRIES
              + " verifications; try again when it is calmer");
    } finally {
      paused.forEach(old -> onLoop(HostLoop.Need.NOTHING, all -> resume(all, old)));
    }
  }

  /** One try at a deployment: what to verify, and what to warn of besides the verdict. */
  private record Attempt(List<Diagnostic> warnings, VerificationTask task) {}

  private static Attempt prepare(Deployments all, HostService.Candidate candidate) {
    return new Attempt(
        all.changedDefaults(candidate), all.supervisor.snapshot(all.snapshotOf(candidate)));
  }

  private static void pause(Deployments all, String name, List<DeployedApp> paused) {
    DeployedApp old = all.find(name).orElse(null);
    if (old != null && old.app != null) {
      old.paused = true;
      paused.add(old);
      all.supervisor.pause(old.app);
    }
  }

  private static DeployedApp resume(Deployments all, DeployedApp old) {
    old.paused = false;
    return old.app == null ? old : all.markDirty(old);
  }

  /** Returns nothing if the verdict is stale, and a new one cannot be had on the spot. */
  private static Optional<HostService.Deployment> install(
      Deployments all, HostService.Candidate candidate, VerificationTask task, Verdict found) {
    StartingFacts starting = all.startingFacts(candidate);
    VerificationStatus status =
        all.supervisor.isCurrent(task, all.snapshotOf(candidate))
            ? new VerificationStatus.Finished(found)
            : all.supervisor.verifyBriefly(all.snapshotOf(candidate));
    if (status instanceof VerificationStatus.Pending) {
      return Optional.empty();
    }
    boolean replaces = all.find(candidate.name()).isPresent();
    AppStatus installed = status.isViable() ? all.install(candidate, starting, status) : null;
    return Optional.of(new HostService.Deployment(status.verdict(), installed, replaces));
  }

  void stop() {
    threads.shutdownNow();
  }
}
