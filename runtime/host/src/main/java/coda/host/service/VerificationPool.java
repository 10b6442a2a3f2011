package coda.host.service;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.support.Prose;
import coda.vm.App;
import coda.vm.Supervisor;
import java.util.ArrayList;
import java.util.List;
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
  private final Supplier<Deployments> tenants;
  private final AtomicInteger requests = new AtomicInteger();
  private final ExecutorService threads =
      Executors.newFixedThreadPool(
          THREADS,
          task -> {
            Thread thread = new Thread(task, "examiner");
            thread.setDaemon(true);
            return thread;
          });

  /** Takes what gives the tenants, on the loop's thread. */
  VerificationPool(HostLoop loop, Supplier<Deployments> tenants) {
    this.loop = loop;
    this.tenants = tenants;
  }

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
  <T> T inLoop(HostLoop.Need need, Function<Deployments, T> work) {
    return loop.insist(need, () -> work.apply(tenants.get())).join();
  }

  /**
   * Finds the verdict that an app is waiting for. If that is out of date when it comes, the app is
   * examined again.
   */
  void examine(DeployedApp tenant) {
    App app = requireNonNull(tenant.app);
    Supervisor.Examination examination = tenants.get().supervisor.examine(app);
    tenant.examined = true;
    var unused =
        CompletableFuture.runAsync(
            () -> {
              Verdict verdict = examination.verdictOrUndecided();
              inLoop(
                  HostLoop.Need.NOTHING,
                  all -> {
                    tenant.examined = false;
                    if (tenant.app == app) {
                      all.stir(tenant);
                      if (!tenant.held) {
                        all.supervisor.conclude(app, examination, verdict);
                      }
                    }
                    return tenant;
                  });
            },
            task -> {
              if (!threads.isShutdown()) {
                threads.execute(task);
              }
            });
  }

  /**
   * Verifies a program and, unless it is refused or this is only a trial, starts it. Call it on one
   * of these threads.
   */
  HostService.Deployment deploy(HostService.Candidate candidate, boolean dryRun) {
    List<Diagnostic> changedDefaults = new ArrayList<>();
    HostLoop.Need need = dryRun ? HostLoop.Need.NOTHING : HostLoop.Need.STORAGE;
    List<DeployedApp> held = new ArrayList<>();
    try {
      for (int tries = 0; tries < MAX_TRIES; tries++) {
        boolean holds = tries > 0;
        Supervisor.Examination examination =
            inLoop(
                need,
                all -> {
                  // The version that runs keeps changing the facts that the new one is judged from.
                  all.find(candidate.name())
                      .filter(old -> holds && old.app != null)
                      .ifPresent(
                          old -> {
                            old.held = true;
                            held.add(old);
                            all.supervisor.hold(requireNonNull(old.app));
                          });
                  changedDefaults.clear();
                  changedDefaults.addAll(all.changedDefaults(candidate));
                  return all.supervisor.examine(
                      candidate.program(), all.keptFacts(candidate).facts());
                });
        Verdict verdict = examination.verdict();
        HostService.Deployment outcome =
            dryRun || !verdict.isViable()
                ? new HostService.Deployment(verdict, null, false)
                : inLoop(need, all -> install(all, candidate, examination, verdict));
        if (!Supervisor.isPending(outcome.verdict())) {
          return outcome.warning(changedDefaults);
        }
      }
      throw new RefusedException(
          RefusedException.Reason.CONFLICT,
          "the host left its envelope during each of "
              + MAX_TRIES
              + " verifications; try again when it is calmer");
    } finally {
      held.forEach(
          old ->
              inLoop(
                  HostLoop.Need.NOTHING,
                  all -> {
                    old.held = false;
                    return old.app == null ? old : all.stir(old);
                  }));
    }
  }

  private static HostService.Deployment install(
      Deployments all,
      HostService.Candidate candidate,
      Supervisor.Examination examination,
      Verdict found) {
    StartingFacts kept = all.keptFacts(candidate);
    Verdict verdict =
        examination.holdsFor(kept.facts())
            ? found
            : all.supervisor.judgeQuickly(candidate.program(), kept.facts(), false);
    boolean replaces = all.find(candidate.name()).isPresent();
    return new HostService.Deployment(
        verdict, verdict.isViable() ? all.install(candidate, kept, verdict) : null, replaces);
  }

  void stop() {
    threads.shutdownNow();
  }
}
