package coda.context.support;

import java.util.concurrent.CancellationException;

/** Lets long work be stopped by an interrupt of its thread. */
public final class Interrupts {
  private Interrupts() {}

  /** Throws {@link CancellationException} if the thread has been interrupted, and leaves it so. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
  }
}
