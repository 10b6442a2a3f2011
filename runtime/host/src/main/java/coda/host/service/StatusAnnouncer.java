package coda.host.service;

import coda.host.history.HistoryRecorder;
import coda.support.Escapes;
import coda.vm.json.ResultJson;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the subscribers, the console and the counters what has become of each app. */
final class StatusAnnouncer {
  private final NotificationQueue notifications;
  private final HostCounters counts;
  private final HistoryRecorder history;
  private final Consumer<String> console;

  StatusAnnouncer(
      NotificationQueue notifications,
      HostCounters counts,
      HistoryRecorder history,
      Consumer<String> console) {
    this.notifications = notifications;
    this.counts = counts;
    this.history = history;
    this.console = console;
  }

  /** Announces what an app has logged since the last time, and its status if that has changed. */
  void update(DeployedApp deployed) {
    if (deployed.log.end() > deployed.logAnnounced) {
      notifications.add(
          new Notification.Printed(
              deployed.name, deployed.log.since(deployed.logAnnounced).text()));
      deployed.logAnnounced = deployed.log.end();
    }
    AppStatus before = deployed.announced;
    if (before != null
        && before.state() == AppStatus.State.RUNNING
        && deployed.app != null
        && deployed.app.verification().isViable()) {
      history.running(deployed.name, false);
      return;
    }
    AppStatus now = deployed.status();
    if (before == null
        || before.state() != now.state()
        || !Objects.equals(before.reason(), now.reason())) {
      uncount(deployed);
      counts.apps(now.state()).incrementAndGet();
      deployed.announced = record(deployed, before);
      announce(deployed.announced);
    }
  }

  /** Enters an app's new state in the history, and returns its status with the cause of that. */
  private AppStatus record(DeployedApp deployed, @Nullable AppStatus before) {
    deployed.suspendedBy = null;
    AppStatus now = deployed.status();
    String reason = Objects.requireNonNullElse(now.reason(), "");
    switch (now.state()) {
      case SUSPENDED ->
          deployed.suspendedBy = history.suspended(deployed.name, reason).orElse(null);
      case FAILED -> history.failedForGood(deployed.name, reason);
      case RUNNING -> history.running(deployed.name, before != null);
      case STOPPED, REMOVED -> {}
    }
    return deployed.status();
  }

  /** Takes an app out of the count of apps in the state that was last announced for it. */
  void uncount(DeployedApp deployed) {
    if (deployed.announced != null) {
      counts.apps(deployed.announced.state()).decrementAndGet();
    }
  }

  void announce(AppStatus status) {
    notifications.add(new Notification.StatusChanged(status));
    String reason = status.reason() == null ? "" : ": " + status.reason();
    console.accept(
        Escapes.visible(status.name() + ": " + ResultJson.word(status.state()) + reason) + "\n");
  }
}
