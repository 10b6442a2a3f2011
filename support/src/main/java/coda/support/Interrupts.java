package coda.support;

import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;

/** Lets long work be stopped: by an interrupt of its thread, or by whoever watches that thread. */
public final class Interrupts {
  private static final ThreadLocal<LongConsumer> LISTENER = ThreadLocal.withInitial(() -> bytes -> {});

  private Interrupts() {}

  /**
   * Throws {@link CancellationException} if the thread has been interrupted, and leaves it so. Its
   * watch may throw too.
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

  /** Does some work, in which each check on this thread is passed on to a watch. */
  public static void watching(LongConsumer listener, Runnable work) {
    LongConsumer outer = LISTENER.get();
    LISTENER.set(listener);
    try {
      work.run();
    } finally {
      LISTENER.set(outer);
    }
  }
}
