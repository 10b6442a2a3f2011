package coda.host.service;

import coda.host.store.Store;
import coda.vm.runtime.HostClock;
import java.time.Duration;
import java.time.Instant;

/**
 * Carries a host's logical time across restarts. Each commit stores both readings of the clock, so
 * nothing that is stored is ever ahead of the time at which the next run starts.
 */
public final class StoredClock {
  private static final String SETTING = "clock";

  final HostClock clock = new HostClock();

  private final Store store;

  /** The logical time at which this run began. */
  private final long origin;

  /**
   * Resumes the clock of the last run.
   *
   * @param simulated if true, no time has passed since that run
   */
  StoredClock(Store store, Instant start, boolean simulated) {
    this.store = store;
    clock.set(start);
    store
        .setting(SETTING)
        .filter(text -> text.matches("\\d{1,18} -?\\d{1,18}"))
        .map(text -> text.split(" ", 2))
        .ifPresent(
            readings -> {
              Instant then = Instant.ofEpochMilli(Long.parseLong(readings[1]));
              if (simulated) {
                clock.set(then);
              }
              clock.resume(Long.parseLong(readings[0]), then);
            });
    this.origin = clock.now();
  }

  /** Lets time pass in the store of a simulation that is not running. */
  public static void skip(Store store, Instant start, Duration time) {
    StoredClock stopped = new StoredClock(store, start, true);
    stopped.setUptime(time.toMillis());
    stopped.store();
  }

  /** Moves the clock to some milliseconds after the beginning of this run. */
  void setUptime(long millis) {
    clock.jumpTo(origin + millis);
  }

  Duration uptime() {
    return Duration.ofMillis(uptimeAt(clock.now()));
  }

  long uptimeAt(long logicalTime) {
    return logicalTime - origin;
  }

  /** Has the next commit store the clock. */
  void store() {
    store.set(SETTING, clock.now() + " " + clock.instant().toEpochMilli());
  }
}
