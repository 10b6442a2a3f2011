package coda.host.service;

import coda.context.syntax.Fact;
import coda.host.store.Store;
import coda.vm.runtime.OutputChange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Stores what each app publishes, in the commit of the facts that caused it. After that commit it
 * tells the net change, so nothing outside sees an output that came and went in between.
 */
public final class OutputLedger {
  /** What makes the world agree with the outputs. */
  public interface Driver {
    /**
     * Takes the outputs that have come (true) or gone. The first call has all that hold, even if
     * there are none. It comes on the loop's thread, and must not block.
     */
    void drive(Map<Fact, Boolean> changes);
  }

  private final Store store;
  private final NotificationQueue notifications;

  /** The change of each output from the last commit until now. */
  private final Map<Fact, OutputChange> uncommitted = new HashMap<>();

  private final List<Driver> drivers = new ArrayList<>();

  private Predicate<Fact> isMapped = output -> false;
  private boolean hasDriven;

  OutputLedger(Store store, NotificationQueue notifications) {
    this.store = store;
    this.notifications = notifications;
  }

  /** Adds a driver. Call this before the service starts. */
  public void driveWith(Driver target) {
    drivers.add(target);
  }

  /** Says which outputs the operator has mapped by hand. Call this before the service starts. */
  public void setMapped(Predicate<Fact> test) {
    isMapped = test;
  }

  public boolean isMapped(Fact output) {
    return isMapped.test(output);
  }

  /**
   * Takes out of the store what an app had published when the host last ran. What it still
   * publishes is recorded again at the host's first rest, before anything is committed.
   */
  Set<Fact> takeStored(String app) {
    Set<Fact> stored = store.facts(Store.outputsOf(app)).keySet();
    store.drop(Store.outputsOf(app));
    return stored;
  }

  void record(OutputChange change) {
    Set<String> before = Set.copyOf(change.before());
    Set<String> after = Set.copyOf(change.after());
    before.stream()
        .filter(app -> !after.contains(app))
        .forEach(app -> store.put(Store.outputsOf(app), change.output(), Optional.empty()));
    after.stream()
        .filter(app -> !before.contains(app))
        .forEach(app -> store.put(Store.outputsOf(app), change.output(), Optional.of(true)));
    uncommitted.merge(
        change.output(),
        change,
        (first, last) -> new OutputChange(last.output(), first.before(), last.after()));
  }

  /**
   * Tells the driver and the subscribers what has changed. This follows each commit, and each try
   * at one: a full disk must not keep a valve open.
   */
  void dispatch() {
    if (uncommitted.isEmpty() && hasDriven) {
      return;
    }
    NavigableMap<Fact, List<String>> publishers = new TreeMap<>();
    Map<Fact, Boolean> flipped = new TreeMap<>();
    for (OutputChange change : uncommitted.values()) {
      if (!change.before().equals(change.after())) {
        publishers.put(change.output(), change.after());
      }
      if (change.flips()) {
        flipped.put(change.output(), change.holds());
      }
    }
    uncommitted.clear();
    if (!publishers.isEmpty()) {
      notifications.add(new Notification.Published(publishers));
    }
    if (!flipped.isEmpty() || !hasDriven) {
      hasDriven = true;
      drivers.forEach(driver -> driver.drive(flipped));
    }
  }
}
