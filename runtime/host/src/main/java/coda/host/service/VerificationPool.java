package coda.host.service;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.support.Interrupts;
import coda.support.Prose;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.VerificationStatus;
import coda.vm.supervision.VerificationTask;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The threads that compile and verify, so that no app waits for another's verdict. */
final class VerificationPool {
  private static final int THREADS = 2;
  private static final Duration SLICE = Duration.ofSeconds(3);
  private static final int MAX_WAITING = 64;
  private static final int MAX_TRIES = 3;

  private final HostLoop loop;
  private final Supplier<Deployments> deployments;
  private final AtomicInteger requests = new AtomicInteger();
  private final VerificationQueue queue = new VerificationQueue(THREADS, SLICE);

  /** Makes a pool, which calls {@code deployments} only on the loop's thread. */
  VerificationPool(HostLoop loop, Supplier<Deployments> deployments) {
    this.loop = loop;
    this.deployments = deployments;
  }

  /**
   * Queues work for the pool, which may interrupt it and run it again. So it must change nothing
   * before its last verification has ended. The result fails with {@link RefusedException} if too
   * much waits.
   */
  <T> CompletableFuture<T> submit(Supplier<T> work) {
    try {
      if (requests.incrementAndGet() > MAX_WAITING) {
        throw new RefusedException(
            RefusedException.Reason.BUSY,
            "the host has " + Prose.count(MAX_WAITING, "app") + " to verify already");
      }
      return queue
          .submitRestartable(work)
          .whenComplete((result, error) -> requests.decrementAndGet())
          // Work that a stop has interrupted is no bug.
          .exceptionallyCompose(
              error ->
                  CompletableFuture.failedFuture(
                      queue.isStopped() && error.getCause() instanceof CancellationException
                          ? RefusedException.stopping()
                          : error));
    } catch (RefusedException | RejectedExecutionException e) {
      requests.decrementAndGet();
      return CompletableFuture.failedFuture(
          e instanceof RefusedException ? e : RefusedException.stopping());
    }
  }

  /** Does work whose number is bounded in some other way. It throws once the pool has stopped. */
  <T> CompletableFuture<T> submitUnbounded(Supplier<T> work) {
    return queue.submit(work);
  }

  /** Waits for some work on the loop's thread. */
  <T> T onLoop(HostLoop.Need need, Function<Deployments, T> work) {
    return loop.submitUnbounded(need, () -> work.apply(deployments.get())).join();
  }

  /**
   * Finds the verdict that an app is waiting for, and those of the waiting apps that it touches. If
   * they are stale when they come, each is still pending at its next review, and comes here again.
   * Call this on the loop's thread.
   */
  void reverify(DeployedApp deployed) {
    Deployments now = deployments.get();
    VerificationTask task = now.supervisor.snapshot(requireNonNull(deployed.app));
    List<DeployedApp> subjects = task.subjects().stream().map(now::deployedAs).toList();
    if (queue.isStopped()) {
      return;
    }
    subjects.forEach(each -> each.verifications++);
    var unused =
        queue.submit(
            () -> {
              List<Verdict> verdicts = task.verifyOrUndecided();
              return onLoop(HostLoop.Need.NOTHING, all -> complete(all, subjects, task, verdicts));
            });
  }

  private static VerificationTask complete(
      Deployments all, List<DeployedApp> subjects, VerificationTask task, List<Verdict> verdicts) {
    subjects.forEach(each -> each.verifications--);
    subjects.stream().filter(each -> each.app != null).forEach(all::markDirty);
    if (subjects.stream().noneMatch(each -> each.paused)) {
      all.supervisor.complete(task, verdicts);
    }
    return task;
  }

  /**
   * Verifies a candidate and, if it is viable and this is no dry run, starts it. Call this on one
   * of the pool's threads.
   *
   * <p>The verdict counts only if the apps that the candidate touches are still the same when it is
   * put in place. So of two rivals that are verified at once, the second is verified again, beside
   * the first. A try that another deployment has overtaken is not counted.
   *
   * <p>A replacement is verified from the state of the version that runs, and of the apps that it
   * touches, which may keep changing. So that version is paused from the second try on, and the
   * others at the last.
   *
   * @throws RefusedException if the verdict is stale at each try
   */
  HostService.Deployment deploy(HostService.Candidate candidate, boolean dryRun) {
    return deploy(candidate, dryRun, all -> {});
  }

  /** Does so unless a check, which runs just before the candidate is put in place, throws. */
  HostService.Deployment deploy(
      HostService.Candidate offered, boolean dryRun, Consumer<Deployments> check) {
    HostLoop.Need need = dryRun ? HostLoop.Need.NOTHING : HostLoop.Need.STORAGE;
    List<DeployedApp> paused = new ArrayList<>();
    try {
      int failures = 0;
      for (int tries = 0; failures < MAX_TRIES && tries < MAX_WAITING; tries++) {
        int failed = failures;
        HostService.Candidate candidate =
            offered.keeping(onLoop(need, all -> all.keptCalls(offered.name())));
        Attempt attempt =
            onLoop(
                need,
                all -> {
                  restless(all, candidate, failed).forEach(app -> pause(all, app, paused));
                  return prepare(all, candidate);
                });
        Verdict verdict = attempt.task.verify().get(0);
        // The verdict of an interrupted verification is no answer.
        Interrupts.check();
        Optional<HostService.Deployment> outcome =
            dryRun || !verdict.isViable()
                ? Optional.of(new HostService.Deployment(verdict, null, false))
                : onLoop(
                    need,
                    all -> {
                      check.accept(all);
                      return install(all, candidate, attempt.task, verdict);
                    });
        if (outcome.isPresent()) {
          return outcome.get().withWarnings(attempt.warnings);
        }
        boolean isOvertaken =
            onLoop(HostLoop.Need.NOTHING, all -> all.installed != attempt.installed);
        failures += isOvertaken ? 0 : 1;
      }
      throw new RefusedException(
          RefusedException.Reason.CONFLICT,
          "the host left its envelope, or the apps changed, during each of "
              + MAX_TRIES
              + " verifications; try again when it is calmer");
    } finally {
      paused.forEach(old -> onLoop(HostLoop.Need.NOTHING, all -> resume(all, old)));
    }
  }

  /**
   * One try at a deployment: what to verify, what to warn of besides the verdict, and how many
   * deployments came before it.
   */
  private record Attempt(List<Diagnostic> warnings, VerificationTask task, long installed) {}

  private static Attempt prepare(Deployments all, HostService.Candidate candidate) {
    return new Attempt(
        all.changedDefaults(candidate),
        all.supervisor.snapshot(all.snapshotOf(candidate)),
        all.installed);
  }

  /** Returns the apps to pause after some tries have failed. */
  private static List<AppInstance> restless(
      Deployments all, HostService.Candidate candidate, int failures) {
    if (failures == 0 || all.find(candidate.name()).isEmpty()) {
      return List.of();
    }
    VerificationTask task = all.supervisor.snapshot(all.snapshotOf(candidate));
    return failures < MAX_TRIES - 1
        ? task.subjects()
        : Stream.concat(task.subjects().stream(), task.peers().stream()).toList();
  }

  private static void pause(Deployments all, AppInstance app, List<DeployedApp> paused) {
    DeployedApp deployed = all.deployedAs(app);
    deployed.paused = true;
    paused.add(deployed);
    all.supervisor.pause(app);
  }

  private static DeployedApp resume(Deployments all, DeployedApp old) {
    old.paused = false;
    return old.app == null ? old : all.markDirty(old);
  }

  /** Returns nothing if the verdict is stale, and a new one cannot be had on the spot. */
  private static Optional<HostService.Deployment> install(
      Deployments all, HostService.Candidate candidate, VerificationTask task, Verdict found) {
    if (!candidate.keeps(all.keptCalls(candidate.name()))) {
      return Optional.empty();
    }
    AppSnapshot snapshot = all.snapshotOf(candidate);
    VerificationStatus status =
        all.supervisor.isCurrent(task, snapshot)
            ? new VerificationStatus.Finished(found)
            : all.supervisor.verifyBriefly(snapshot);
    if (status instanceof VerificationStatus.Pending) {
      return Optional.empty();
    }
    boolean replaces = all.find(candidate.name()).isPresent();
    AppStatus installed = status.isViable() ? all.install(candidate, snapshot, status) : null;
    return Optional.of(new HostService.Deployment(status.verdict(), installed, replaces));
  }

  void stop() {
    queue.stop();
  }
}
