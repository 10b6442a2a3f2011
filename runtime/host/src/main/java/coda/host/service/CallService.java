package coda.host.service;

import coda.analysis.Verdict;
import coda.context.DiagnosticException;
import coda.support.DeepStack;
import coda.support.Prose;
import coda.vm.Internals;
import coda.vm.RejectedException;
import coda.vm.RunException;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.CallGate;
import coda.vm.runtime.JsonCall;
import coda.vm.runtime.NotViableException;
import coda.vm.runtime.ReadyCall;
import coda.vm.supervision.Preparation;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Calls the functions of deployed apps, on threads of its own. A call of a prepared function goes
 * straight to its app's {@link CallGate}, so it waits for neither the loop nor a verification. Only
 * a call that the gate turns away asks the loop, which says why or has the function prepared.
 */
public final class CallService {
  /** An extern may block, so there are more threads than processors. */
  private static final int THREADS = 32;

  private static final int MAX_WAITING = 4096;
  private static final int MAX_TRIES = 3;

  private record Target(String app, String function) {}

  private final HostLoop loop;
  private final VerificationPool verifiers;
  private final Deployments deployments;
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(MAX_WAITING),
          DeepStack::newThread);

  /** First calls that come together share one verification. */
  private final Map<Target, CompletableFuture<Boolean>> preparing = new ConcurrentHashMap<>();

  CallService(HostLoop loop, VerificationPool verifiers, Deployments deployments) {
    this.loop = loop;
    this.verifiers = verifiers;
    this.deployments = deployments;
    threads.allowCoreThreadTimeOut(true);
  }

  /**
   * Calls a function. Besides the usual failures, the result may fail with {@link
   * RejectedException} or {@link RunException}.
   *
   * @param isTrusted whether the caller may have a function prepared, and may run externs
   */
  public CompletableFuture<JsonCall.Result> call(
      String app, String function, JsonCall call, boolean isTrusted) {
    Target target = new Target(app, function);
    return atGate(target)
        .map(CompletableFuture::completedFuture)
        .orElseGet(() -> throughLoop(target, isTrusted))
        .thenCompose(
            ready -> {
              if (!isTrusted && !ready.app().core().externs().isEmpty()) {
                throw forbidden(app + " has externs, so only the full token may call it");
              }
              return run(ready, call);
            });
  }

  private Optional<ReadyCall> atGate(Target target) {
    try {
      return Optional.ofNullable(deployments.gates.get(target.app))
          .map(gate -> gate.open(target.function));
    } catch (DiagnosticException | NotViableException | IllegalStateException turnedAway) {
      return Optional.empty();
    }
  }

  private CompletableFuture<JsonCall.Result> run(ReadyCall ready, JsonCall call) {
    try {
      return CompletableFuture.supplyAsync(
          () -> Internals.withApiExceptions(() -> call.runOn(ready)), threads);
    } catch (RejectedExecutionException e) {
      throw threads.isShutdown()
          ? RefusedException.stopping()
          : new RefusedException(
              RefusedException.Reason.BUSY,
              "the host has " + Prose.count(MAX_WAITING, "call") + " waiting already");
    }
  }

  private CompletableFuture<ReadyCall> throughLoop(Target target, boolean mayPrepare) {
    return loop.submit(HostLoop.Need.NOTHING, () -> ifPrepared(target))
        .thenCompose(
            ready -> {
              if (ready.isPresent()) {
                return CompletableFuture.completedFuture(ready.get());
              }
              if (!mayPrepare) {
                throw forbidden(
                    "`"
                        + target.function
                        + "` has not been prepared, which only the full token may do");
              }
              return prepareOnce(target).thenCompose(prepared -> throughLoop(target, true));
            });
  }

  private Optional<ReadyCall> ifPrepared(Target target) {
    AppInstance app = running(target.app);
    if (app.definition().callNames().contains(target.function)) {
      return Optional.of(app.calls().open(target.function));
    }
    // This throws unless there is such a function.
    var unused = app.definition().compiled().functions().get(target.function);
    return Optional.empty();
  }

  private AppInstance running(String name) {
    DeployedApp deployed = deployments.named(name);
    AppInstance app = deployed.loaded();
    if (!deployed.isRunning()) {
      throw new RefusedException(
          RefusedException.Reason.CONFLICT,
          name + " is suspended, so it cannot be called: " + deployed.status().reason());
    }
    return app;
  }

  private CompletableFuture<Boolean> prepareOnce(Target target) {
    CompletableFuture<Boolean> shared =
        preparing.computeIfAbsent(target, key -> verifiers.submit(() -> prepare(target)));
    return shared.whenComplete((prepared, error) -> preparing.remove(target, shared));
  }

  /** Runs on a verifier's thread. A try that a deployment or another function overtakes is free. */
  private boolean prepare(Target target) {
    for (int failures = 0; failures < MAX_TRIES; ) {
      AppDefinition present = definitionOf(target.app);
      if (present.callNames().contains(target.function)
          || tryPreparing(target.app, present, present.withCall(target.function))) {
        return true;
      }
      failures += definitionOf(target.app).equals(present) ? 1 : 0;
    }
    throw new RefusedException(
        RefusedException.Reason.CONFLICT,
        "the host left its envelope, or the app was changed, during each of "
            + MAX_TRIES
            + " verifications; try again when it is calmer");
  }

  private AppDefinition definitionOf(String name) {
    return verifiers.onLoop(HostLoop.Need.NOTHING, all -> running(name).definition());
  }

  private boolean tryPreparing(String name, AppDefinition present, AppDefinition wider) {
    Optional<Preparation> task =
        verifiers.onLoop(
            HostLoop.Need.STORAGE,
            all ->
                Optional.of(running(name))
                    .filter(app -> app.definition().equals(present))
                    .map(app -> all.supervisor.prepare(app, wider)));
    if (task.isEmpty()) {
      return false;
    }
    Verdict verdict = task.get().verify();
    if (!verdict.isViable()) {
      throw Internals.rejection(verdict);
    }
    return verifiers.onLoop(
        HostLoop.Need.STORAGE,
        all -> {
          boolean isPrepared = task.get().complete();
          if (isPrepared) {
            all.keepCalls(name, wider.callNames());
          }
          return isPrepared;
        });
  }

  private static RefusedException forbidden(String message) {
    return new RefusedException(RefusedException.Reason.FORBIDDEN, message);
  }

  /** Takes no more calls. Those that have been taken still run. */
  void stop() {
    threads.shutdown();
  }
}
