package coda.cli.commands;

import coda.vm.runtime.HostRuntime;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Advances a runtime in step with real time. A tick that is late is run late, and none is skipped.
 * Whoever else drives the runtime or prints meanwhile must hold this object's lock.
 */
final class WallClock {
  private final HostRuntime runtime;
  private final Runnable beforeWaiting;
  private final long start = System.nanoTime();

  /** Takes a runtime whose clock is at zero, and what to do before each wait. */
  WallClock(HostRuntime runtime, Runnable beforeWaiting) {
    this.runtime = runtime;
    this.beforeWaiting = beforeWaiting;
  }

  private long elapsed() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
  }

  /** Advances the runtime to the present, and so runs the timers that have fallen due. */
  synchronized void catchUp() {
    long behind = elapsed() - runtime.clock().now();
    if (behind > 0) {
      runtime.advance(Duration.ofMillis(behind));
    }
  }

  /** Runs the timers for as long as there are any, or until an interrupt. */
  synchronized void run() {
    while (runtime.untilNextTick().isPresent() && sleep(Long.MAX_VALUE)) {
      catchUp();
    }
  }

  /** Runs the timers, and some work at intervals, until an interrupt. */
  synchronized void run(Duration period, Runnable work) {
    for (long due = period.toMillis(); sleep(due); ) {
      catchUp();
      if (runtime.clock().now() >= due) {
        work.run();
        due = elapsed() + period.toMillis();
      }
    }
  }

  /** Waits for the next timer or for a time, and tells whether no interrupt came. */
  private synchronized boolean sleep(long until) {
    beforeWaiting.run();
    long end = Math.min(until, runtime.nextTick());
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
