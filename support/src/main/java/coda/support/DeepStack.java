package coda.support;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs recursive work on a thread with a large stack, so that Coda's limits hold whatever thread
 * calls it. The stack is address space: only the part that is used takes memory, and an idle thread
 * soon ends.
 */
public final class DeepStack {
  private static final long BYTES = 512L << 20;
  private static final ThreadPoolExecutor WORKERS =
      new ThreadPoolExecutor(
          0, Integer.MAX_VALUE, 2, TimeUnit.SECONDS, new SynchronousQueue<>(), Worker::new);

  private DeepStack() {}

  /** Makes a daemon thread that has the large stack, for a pool whose tasks all need it. */
  public static Thread newThread(Runnable task) {
    return new Worker(task);
  }

  /** Tells whether this thread has the large stack. */
  public static boolean isCurrent() {
    return Thread.currentThread() instanceof Worker;
  }

  /** Returns the work's result or throws what it threw. An interrupt is passed on to the work. */
  public static <T> T call(Supplier<T> work) {
    if (isCurrent()) {
      return work.get();
    }
    Job<T> job = new Job<>(work);
    WORKERS.execute(job);
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return job.get();
        } catch (InterruptedException e) {
          interrupted = true;
          job.interrupt();
        } catch (ExecutionException e) {
          if (e.getCause() instanceof Error error) {
            throw error;
          }
          throw (RuntimeException) requireNonNull(e.getCause());
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * Work that can be interrupted without being cancelled, since its caller must still wait for it
   * to end.
   */
  private static final class Job<T> extends FutureTask<T> {
    private @Nullable Thread runner;
    private boolean interrupted;

    Job(Supplier<T> work) {
      super(work::get);
    }

    @Override
    public void run() {
      runOn(Thread.currentThread());
      super.run();
      runOn(null);
    }

    private synchronized void runOn(@Nullable Thread thread) {
      runner = thread;
      if (interrupted) {
        interrupt();
      }
    }

    synchronized void interrupt() {
      interrupted = true;
      if (runner != null) {
        runner.interrupt();
      }
    }
  }

  private static final class Worker extends Thread {
    Worker(Runnable task) {
      super(null, task, "coda", BYTES);
      setDaemon(true);
    }
  }
}
