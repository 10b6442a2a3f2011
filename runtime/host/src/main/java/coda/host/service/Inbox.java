package coda.host.service;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.host.store.EventQueue;
import coda.vm.App;
import coda.vm.Supervisor;
import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Brings events from outside to the apps. An app that is being verified cannot run, so its events
 * are stored, and delivered in order when its verdict comes. Other apps do not wait for it. Only
 * the loop's thread may call this.
 */
final class Inbox {
  private final EventQueue queue;
  private final Supervisor supervisor;
  private final DropLog drops;
  private final Function<App, DeployedApp> tenants;

  /** The apps whose stored events may be ready to deliver. They take turns. */
  private final Set<DeployedApp> due = new LinkedHashSet<>();

  Inbox(
      EventQueue queue, Supervisor supervisor, DropLog drops, Function<App, DeployedApp> tenants) {
    this.queue = queue;
    this.supervisor = supervisor;
    this.drops = drops;
    this.tenants = tenants;
  }

  /** Returns an app that handles an event and has no room for another, if there is one. */
  Optional<String> fullFor(String event) {
    return supervisor.handling(event).stream()
        .map(app -> tenants.apply(app).name)
        .filter(queue::isFull)
        .findFirst();
  }

  /**
   * Delivers or stores an event, and returns how many apps have taken it.
   *
   * @throws DiagnosticException if no app declares it, or it fits none
   */
  int receive(String event, JsonValue object) {
    List<DeployedApp> takers = new ArrayList<>();
    supervisor.emit(
        event,
        object,
        app -> {
          DeployedApp tenant = tenants.apply(app);
          if (!tenant.isRunning() && !tenant.isBeingVerified()) {
            drop(tenant, event, "the app is suspended");
            return false;
          }
          takers.add(tenant);
          boolean waits = !tenant.isRunning() || queue.count(tenant.name) > 0;
          if (waits) {
            queue.add(tenant.name, event, object.span().text());
          }
          return !waits;
        });
    return takers.size();
  }

  int waitingFor(DeployedApp tenant) {
    return queue.count(tenant.name);
  }

  /** Follows each change of an app's state. It drops the events of one that will not run. */
  void review(DeployedApp tenant) {
    if (queue.count(tenant.name) == 0 || tenant.isBeingVerified()) {
      due.remove(tenant);
    } else if (tenant.isRunning()) {
      due.add(tenant);
    } else {
      clear(tenant, tenant.app == null ? "the app has failed" : "the app is suspended");
    }
  }

  /** Stops delivering to an app. Its events stay, for the version that replaces it. */
  void forget(DeployedApp tenant) {
    due.remove(tenant);
  }

  /** Drops all the events that wait for an app. */
  void clear(DeployedApp tenant, String reason) {
    due.remove(tenant);
    while (queue.count(tenant.name) > 0) {
      take(tenant).ifPresent(item -> drop(tenant, item.event(), reason));
    }
  }

  boolean hasDue() {
    return !due.isEmpty();
  }

  /** Delivers one stored event, and tells whether there was one. */
  boolean deliverNext() {
    if (due.isEmpty()) {
      return false;
    }
    DeployedApp tenant = due.iterator().next();
    due.remove(tenant);
    take(tenant).ifPresent(item -> deliver(tenant, item));
    review(tenant);
    return true;
  }

  private void deliver(DeployedApp tenant, EventQueue.Item item) {
    JsonValue object = JsonValue.object(new Source("<" + item.event() + ">", item.json()));
    if (!supervisor.emit(requireNonNull(tenant.app), item.event(), object)) {
      drop(tenant, item.event(), "no handler of the app's new version fits it");
    }
  }

  private Optional<EventQueue.Item> take(DeployedApp tenant) {
    Optional<EventQueue.Item> item = queue.take(tenant.name);
    item.ifPresentOrElse(
        queue::delete, () -> drop(tenant, "that waited", "another program has deleted it"));
    return item;
  }

  private void drop(DeployedApp tenant, String event, String reason) {
    tenant.droppedEvents++;
    drops.record(
        DropLog.Cause.APP_NOT_RUNNING,
        tenant.name + ": an event " + event + " is dropped, as " + reason);
  }
}
