package coda.host.service;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.host.FactChange;
import coda.host.history.EntrySource;
import coda.host.store.Store;
import coda.support.DeepStack;
import coda.support.text.InternalErrors;
import coda.vm.json.JsonValue;
import coda.vm.supervision.Rehearsal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Brings reports, descriptions of devices and events from outside onto the {@link HostLoop}. */
final class ReportIntake {
  /**
   * After this many stale rehearsals the change is made, and the restless apps wait for verdicts.
   */
  private static final int MAX_REHEARSALS = 5;

  private final HostLoop loop;
  private final VerificationPool verifiers;
  private final Deployments deployments;
  private final Store store;
  private final HostCounters counts;

  ReportIntake(
      HostLoop loop,
      VerificationPool verifiers,
      Deployments deployments,
      Store store,
      HostCounters counts) {
    this.loop = loop;
    this.verifiers = verifiers;
    this.deployments = deployments;
    this.store = store;
    this.counts = counts;
  }

  CompletableFuture<List<DiagnosticException>> report(DeviceReport report, boolean acknowledged) {
    return loop.submitOrdered(
        acknowledged ? HostLoop.Need.STORAGE_IN_THE_END : HostLoop.Need.NOTHING,
        () -> canTake(report),
        () -> apply(report, deployments.runtime::observe));
  }

  CompletableFuture<List<DiagnosticException>> describe(DeviceReport description) {
    return describe(description, null, 0);
  }

  private CompletableFuture<List<DiagnosticException>> describe(
      DeviceReport description, @Nullable Rehearsal last, int rehearsals) {
    return loop.submitOrdered(
            HostLoop.Need.NOTHING,
            () -> canTake(description),
            () -> applyUnlessInDoubt(description, last, rehearsals))
        .thenCompose(
            outcome -> {
              Rehearsal next = outcome.needed;
              return next == null
                  ? CompletableFuture.completedFuture(outcome.refusals)
                  : verifiers
                      .submitUnbounded(() -> DeepStack.call(() -> next.run(last)))
                      .thenCompose(done -> describe(description, done, rehearsals + 1));
            });
  }

  /** Either the rehearsal that a description still needs, or what came of applying it. */
  private record Outcome(@Nullable Rehearsal needed, List<DiagnosticException> refusals) {}

  private Outcome applyUnlessInDoubt(
      DeviceReport description, @Nullable Rehearsal last, int rehearsals) {
    Rehearsal next = deployments.supervisor.rehearse(FactChange.join(description.parts()));
    if (!next.isNeeded()) {
      return new Outcome(null, apply(description, deployments.runtime::observe));
    }
    if (last != null && (last.vouchesFor(next) || rehearsals == MAX_REHEARSALS)) {
      return new Outcome(
          null, apply(description, parts -> deployments.supervisor.observe(parts, last)));
    }
    return new Outcome(next, List.of());
  }

  private boolean canTake(DeviceReport report) {
    return !deployments.startupHold.isHolding()
        && report.events().stream()
            .allMatch(each -> deployments.inbox.fullFor(each.event()).isEmpty());
  }

  private List<DiagnosticException> apply(
      DeviceReport report, Function<List<FactChange>, List<DiagnosticException>> observe) {
    List<DiagnosticException> refusals = new ArrayList<>();
    deployments.history.comingFrom(EntrySource.DEVICE);
    report.settings().forEach((key, value) -> store.set(key, value.orElse(null)));
    if (!report.parts().isEmpty()) {
      attempt(() -> refusals.addAll(observe.apply(report.parts())), refusals);
    }
    for (DeviceReport.Occurrence each : report.events()) {
      deployments.afterStep();
      attempt(() -> receive(each.event(), each.object()), refusals);
    }
    return refusals;
  }

  /** A report that met a bug would meet it again at each delivery, so it counts as refused. */
  private static void attempt(Runnable work, List<DiagnosticException> refusals) {
    try {
      work.run();
    } catch (DiagnosticException e) {
      refusals.add(e);
    } catch (RuntimeException bug) {
      refusals.add(
          new DiagnosticException(
              InternalErrors.at(Span.startOf(new Source("<report>", "")), bug)));
    }
  }

  CompletableFuture<Integer> emit(String event, JsonValue object) {
    return loop.submit(
        HostLoop.Need.STORAGE,
        () -> {
          Optional<String> full = deployments.inbox.fullFor(event);
          if (full.isPresent()) {
            throw new RefusedException(
                RefusedException.Reason.BUSY,
                "too many events wait for " + full.get() + " already; no app has taken this one");
          }
          deployments.history.comingFrom(EntrySource.API);
          return receive(event, object);
        });
  }

  private int receive(String event, JsonValue object) {
    int apps =
        deployments.history.receiving(
            event, object, "", () -> deployments.inbox.receive(event, object));
    counts.eventsReceived.incrementAndGet();
    return apps;
  }
}
