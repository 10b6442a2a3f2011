package coda.support;

import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;

/**
 * Cooperative cancellation. Long work calls {@link #check} now and then. It is stopped there by an
 * interrupt of its thread, or by a listener that throws.
 */
public final class Interrupts {
  private static final ThreadLocal<LongConsumer> LISTENER =
      ThreadLocal.withInitial(() -> bytes -> {});

  private Interrupts() {}

  /**
   * Lets the thread's listener run, which may throw.
   *
   * @throws CancellationException if the thread has been interrupted; its flag stays set
   */
  public static void check() {
    reserve(0);
  }

  /** Does as {@link #check}, just before some bytes are allocated in one piece. */
  public static void reserve(long bytes) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
    LISTENER.get().accept(bytes);
  }

  /**
   * Does some work with a listener on this thread. Each {@link #reserve} passes it the number of
   * bytes, and each {@link #check} passes 0.
   */
  public static void withListener(LongConsumer listener, Runnable work) {
    LongConsumer outer = LISTENER.get();
    LISTENER.set(listener);
    try {
      work.run();
    } finally {
      LISTENER.set(outer);
    }
  }
}
