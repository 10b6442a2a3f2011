package coda.support;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Interrupts work that takes too long. */
public final class Deadline {
  private final Thread worker = Thread.currentThread();
  private boolean cancelled;

  private Deadline() {}

  /** Returns the work's result, or throws {@link CancellationException} once its time is up. */
  public static <T> T within(Duration time, Supplier<T> work) {
    Deadline deadline = new Deadline();
    CompletableFuture.delayedExecutor(time.toNanos(), TimeUnit.NANOSECONDS, Runnable::run)
        .execute(deadline::expire);
    try {
      return work.get();
    } finally {
      deadline.cancel();
    }
  }

  private synchronized void expire() {
    if (!cancelled) {
      worker.interrupt();
    }
  }

  private synchronized void cancel() {
    cancelled = true;
    Thread.interrupted();
  }
}
