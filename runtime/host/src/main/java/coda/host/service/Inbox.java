package coda.host.service;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.host.history.HistoryRecorder;
import coda.host.store.EventQueue;
import coda.vm.json.JsonValue;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.HostRuntime;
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
  private final HostRuntime runtime;
  private final DropLog drops;
  private final HistoryRecorder history;
  private final Function<AppInstance, DeployedApp> deployments;

  /** The apps whose stored events may be ready to deliver. They take turns. */
  private final Set<DeployedApp> due = new LinkedHashSet<>();

  Inbox(
      EventQueue queue,
      HostRuntime runtime,
      DropLog drops,
      HistoryRecorder history,
      Function<AppInstance, DeployedApp> deployments) {
    this.queue = queue;
    this.runtime = runtime;
    this.drops = drops;
    this.history = history;
    this.deployments = deployments;
  }

  /** Returns an app that handles an event and has no room for another, if there is one. */
  Optional<String> fullFor(String event) {
    return runtime.apps().declaring(event).stream()
        .filter(app -> app.handles(event))
        .map(app -> deployments.apply(app).name)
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
    runtime.emit(
        event,
        object.span(),
        object,
        app -> {
          DeployedApp deployed = deployments.apply(app);
          if (!deployed.isRunning() && !deployed.isBeingVerified()) {
            drop(deployed, event, "the app is suspended");
            return false;
          }
          takers.add(deployed);
          boolean waits = !deployed.isRunning() || queue.count(deployed.name) > 0;
          if (waits) {
            queue.add(deployed.name, event, object.span().text());
          }
          return !waits;
        });
    return takers.size();
  }

  int waitingFor(DeployedApp deployed) {
    return queue.count(deployed.name);
  }

  /** Follows each change of an app's state. It drops the events of one that will not run. */
  void review(DeployedApp deployed) {
    if (queue.count(deployed.name) == 0 || deployed.isBeingVerified()) {
      due.remove(deployed);
    } else if (deployed.isRunning()) {
      due.add(deployed);
    } else {
      clear(
          deployed,
          deployed.isSwitchedOff()
              ? "the app is stopped"
              : deployed.app == null ? "the app has failed" : "the app is suspended");
    }
  }

  /** Stops delivering to an app. Its events stay, for the version that replaces it. */
  void forget(DeployedApp deployed) {
    due.remove(deployed);
  }

  /** Drops all the events that wait for an app. */
  void clear(DeployedApp deployed, String reason) {
    due.remove(deployed);
    while (queue.count(deployed.name) > 0) {
      take(deployed).ifPresent(item -> drop(deployed, item.event(), reason));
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
    DeployedApp deployed = due.iterator().next();
    due.remove(deployed);
    take(deployed).ifPresent(item -> deliver(deployed, item));
    review(deployed);
    return true;
  }

  private void deliver(DeployedApp deployed, EventQueue.Item item) {
    JsonValue object = JsonValue.object(new Source("<" + item.event() + ">", item.json()));
    AppInstance app = requireNonNull(deployed.app);
    if (!history.receiving(
        item.event(), object, deployed.name, () -> app.offer(item.event(), object))) {
      drop(deployed, item.event(), "no handler of the app's new version fits it");
    }
  }

  private Optional<EventQueue.Item> take(DeployedApp deployed) {
    Optional<EventQueue.Item> item = queue.take(deployed.name);
    item.ifPresentOrElse(
        queue::delete, () -> drop(deployed, "that waited", "another program has deleted it"));
    return item;
  }

  private void drop(DeployedApp deployed, String event, String reason) {
    deployed.droppedEvents++;
    drops.record(
        DropLog.Cause.APP_NOT_RUNNING,
        deployed.name + ": an event " + event + " is dropped, as " + reason);
  }
}
