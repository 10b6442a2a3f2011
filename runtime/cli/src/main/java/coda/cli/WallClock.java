package coda.cli;

import coda.vm.Host;
import java.time.Duration;
import java.util.Optional;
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
    for (Optional<Duration> next = host.nextTimer(); next.isPresent(); next = host.nextTimer()) {
      beforeWaiting.run();
      try {
        wait(Math.max(1, next.get().toMillis() - (elapsed() - millis)));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return;
      }
      catchUp();
    }
  }
}
