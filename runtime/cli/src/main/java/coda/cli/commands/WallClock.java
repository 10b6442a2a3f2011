package coda.cli.commands;

import coda.vm.runtime.HostRuntime;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/**
 * Advances a runtime in step with real time. A tick that is late is run late, and none is skipped.
 * Whoever else drives the runtime or prints meanwhile must hold this object's lock.
 */
final class WallClock {
  private final HostRuntime runtime;
  private final Runnable beforeWaiting;
  private final long start = System.nanoTime();

  /** Whether another thread may yet deliver an event, and so start a running time. */
  private boolean fed;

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
      // The timers may have taken a while, and the runtime is behind by that much.
      runtime.followSystemClock(Instant.now().minusMillis(elapsed() - runtime.clock().now()));
    }
  }

  /** Says whether more events may come, and has the sleeper look again at what is due next. */
  synchronized void setFed(boolean more) {
    fed = more;
    notifyAll();
  }

  /** Runs the timers for as long as there are any or may be, or until an interrupt. */
  synchronized void run() {
    while ((fed || runtime.untilNextTick().isPresent()) && sleep(Long.MAX_VALUE)) {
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

  /** Waits for the next timer, for a time or to be woken, and tells whether no interrupt came. */
  @SuppressWarnings("WaitNotInLoop") // Each caller loops.
  private synchronized boolean sleep(long until) {
    beforeWaiting.run();
    try {
      long left = Math.min(until, runtime.nextWake()) - elapsed();
      if (left > 0) {
        wait(left);
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
