package coda.cli.commands;

import coda.vm.Host;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Moves a host's clock with the real one. A tick that is late is run late, and none is skipped.
 * Whoever else drives the host or prints meanwhile must hold this object's lock.
 */
final class WallClock {
  private final Host host;
  private final Runnable beforeWaiting;
  private final long start = System.nanoTime();
  private long millis;

  WallClock(Host host, Runnable beforeWaiting) {
    this.host = host;
    this.beforeWaiting = beforeWaiting;
  }

  private long elapsed() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
  }

  synchronized void catchUp() {
    long now = elapsed();
    if (now > millis) {
      host.advance(Duration.ofMillis(now - millis));
      millis = now;
    }
  }

  /** Runs the timers for as long as there are any, or until an interrupt. */
  synchronized void keepTime() {
    while (host.nextTimer().isPresent() && sleep(Long.MAX_VALUE)) {
      catchUp();
    }
  }

  /** Runs the timers, and some work at intervals, until an interrupt. */
  synchronized void keepTime(Duration period, Runnable work) {
    for (long due = period.toMillis(); sleep(due); ) {
      catchUp();
      if (millis >= due) {
        work.run();
        due = elapsed() + period.toMillis();
      }
    }
  }

  /** Waits for the next timer or for a time, and tells whether no interrupt came. */
  private synchronized boolean sleep(long until) {
    beforeWaiting.run();
    long end =
        Math.min(until, host.nextTimer().map(next -> millis + next.toMillis()).orElse(until));
    try {
      for (long left = end - elapsed(); left > 0; left = end - elapsed()) {
        wait(left);
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
