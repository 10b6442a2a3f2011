package coda.host.service;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** What the service has done since the start, for any thread to read. */
public final class HostCounters {
  public final AtomicLong changes = new AtomicLong();
  public final AtomicLong eventsReceived = new AtomicLong();
  public final AtomicLong eventsEmitted = new AtomicLong();

  public final AtomicLong errors = new AtomicLong();
  public final AtomicLong commits = new AtomicLong();
  private final Map<AppStatus.State, AtomicLong> apps = new ConcurrentHashMap<>();

  /** The {@link System#nanoTime} at which the loop last began a step, or an app ended a turn. */
  private volatile long lastProgress = System.nanoTime();

  void noteProgress() {
    lastProgress = System.nanoTime();
  }

  long nanosSinceProgress() {
    return System.nanoTime() - lastProgress;
  }

  public AtomicLong apps(AppStatus.State state) {
    return apps.computeIfAbsent(state, key -> new AtomicLong());
  }
}
