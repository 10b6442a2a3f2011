package coda.host.service;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.host.HostContext;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Fact;
import coda.host.store.Overlay;
import coda.host.store.Store;
import coda.vm.Event;
import coda.vm.events.ValueEncoder;
import coda.vm.exec.Stimulus;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.OutputChange;
import coda.vm.runtime.RuntimeListener;
import coda.vm.values.EventValue;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Records what the apps do, for the store, their logs and the subscribers. */
final class RuntimeRecorder implements RuntimeListener {
  private final Deployments deployments;
  private final HostService.Setup setup;
  private final Overlay hostOverlay;
  private final NotificationQueue notifications;
  private final HostCounters counts;
  private final Outbox outbox;
  private final OutputLedger ledger;
  private final DropLog drops;

  /** The policies that the host's own facts have broken. Each is logged once. */
  private final Set<Span> reportedBreaches = new HashSet<>();

  RuntimeRecorder(
      Deployments deployments,
      HostService.Setup setup,
      Store store,
      NotificationQueue notifications,
      HostCounters counts,
      Outbox outbox,
      OutputLedger ledger,
      DropLog drops) {
    this.deployments = deployments;
    this.setup = setup;
    this.hostOverlay = new Overlay(store, Store.HOST, Set.of());
    this.notifications = notifications;
    this.counts = counts;
    this.outbox = outbox;
    this.ledger = ledger;
    this.drops = drops;
  }

  @Override
  public void factsChanged(HostContext.Change change) {
    deployments.history.catchUp();
    Map<Fact, Boolean> facts = deployments.supervisor.statesOf(change);
    facts.forEach(
        (fact, stated) -> {
          if (!setup.sensorPredicates().contains(fact.predicate())
              && !ClockPredicate.includes(fact.predicate())) {
            hostOverlay.record(
                fact, stated, deployments.runtime.context().envelope().isDefault(fact));
          }
        });
    if (!facts.isEmpty()) {
      counts.changes.incrementAndGet();
      notifications.add(new Notification.Changed(null, facts));
    }
  }

  @Override
  public void outputsChanged(List<OutputChange> changes) {
    changes.forEach(ledger::record);
    deployments.history.outputsChanged(changes);
  }

  @Override
  public void publishing(AppInstance app, Map<Fact, Boolean> changes) {
    deployments.history.publishing(app, changes);
  }

  @Override
  public void starting(AppInstance app) {
    deployments.history.starting(app);
  }

  @Override
  public void handlerStarted(AppInstance app, Span handler, Stimulus stimulus) {
    deployments.history.handlerStarted(app, handler, stimulus);
  }

  @Override
  public void handlerEnded(AppInstance app) {
    deployments.history.handlerEnded(app);
  }

  @Override
  public void stopped(AppInstance app, Diagnostic reason) {
    DeployedApp deployed = deployments.markDirty(deployments.deployedAs(app));
    deployments.recordError(deployed, reason);
    deployed.recordStop(reason);
  }

  @Override
  public void policyBroken(Diagnostic warning) {
    if (reportedBreaches.add(warning.span())) {
      setup.console().accept(warning.render());
    }
  }

  @Override
  public void printed(AppInstance app, String text) {
    deployments.deployedAs(app).log.print(text);
  }

  @Override
  public Printer printerOfCalls(AppInstance app) {
    return deployments.deployedAs(app).log::print;
  }

  @Override
  public void emitted(AppInstance app, EventValue value) {
    String name = deployments.deployedAs(app).name;
    Event event = new Event(value.event().name(), ValueEncoder.write(value));
    counts.eventsEmitted.incrementAndGet();
    outbox.add(name, event);
    deployments.history.emitted(app, value, event.json());
    if (!notifications.add(new Notification.Emitted(name, event))) {
      drops.record(
          DropLog.Cause.STREAM_FULL,
          name + ": an event is left out of the streams, as too many were emitted at once");
    }
  }

  @Override
  public void failed(AppInstance app, DiagnosticException error) {
    deployments.recordError(deployments.deployedAs(app), error.diagnostics().get(0));
    deployments.history.failed(app, DeployedApp.line(error.diagnostics().get(0)));
  }

  @Override
  public void crashed(AppInstance app, Diagnostic bug) {
    deployments.recordError(deployments.deployedAs(app), bug);
  }

  @Override
  public void warned(AppInstance app, Diagnostic warning) {
    deployments.markDirty(deployments.deployedAs(app)).log.report(warning.render());
  }

  @Override
  public void missedChange(AppInstance app) {
    if (!deployments.isRestored()) {
      return; // The stored outputs are no change.
    }
    DeployedApp deployed = deployments.deployedAs(app);
    drops.record(
        DropLog.Cause.CHANGE_MISSED,
        deployed.name
            + ": a change of facts runs no handler, as the app is "
            + (deployed.awaitsVerdict() ? "being verified" : "suspended"));
  }

  @Override
  public void reverified(AppInstance app) {
    deployments.history.reverified(app);
    deployments.markDirty(deployments.deployedAs(app));
  }

  @Override
  public void turnEnded(AppInstance app, long nanos) {
    counts.noteProgress();
    deployments.markDirty(deployments.deployedAs(app)).debt.chargeTurn(nanos);
  }
}
