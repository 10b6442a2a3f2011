package coda.cli.console;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Interrupts work that takes too long. */
final class Deadline {
  private final Thread worker = Thread.currentThread();
  private boolean over;

  private Deadline() {}

  /** Returns the work's result, or throws {@link CancellationException} once its time is up. */
  static <T> T within(Duration time, Supplier<T> work) {
    Deadline deadline = new Deadline();
    CompletableFuture.delayedExecutor(time.toNanos(), TimeUnit.NANOSECONDS, Runnable::run)
        .execute(deadline::strike);
    try {
      return work.get();
    } finally {
      deadline.lift();
    }
  }

  private synchronized void strike() {
    if (!over) {
      worker.interrupt();
    }
  }

  private synchronized void lift() {
    over = true;
    Thread.interrupted();
  }
}
