package coda.host.service;

import static java.util.Objects.requireNonNull;

import coda.support.Deadline;
import coda.support.Interrupts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Schedules verifications by a multilevel feedback queue, so that a short one never waits for a
 * long one to end.
 *
 * <p>The main threads take jobs in the order in which they came, and run each to its end. While
 * they are all busy, an express thread tries the newest job for one time slice. A job that needs
 * longer is interrupted and keeps its place in the queue, to start again on a main thread. So
 * however many jobs wait, only a few hold memory.
 */
final class VerificationQueue {
  private final int mainThreads;
  private final Duration slice;
  private final List<Thread> threads = new ArrayList<>();

  /** The jobs that wait, by their order of arrival. */
  private final NavigableMap<Long, Job<?>> waiting = new TreeMap<>();

  /** Those of them that the express thread may try. */
  private final NavigableMap<Long, Job<?>> untried = new TreeMap<>();

  private long arrivals;
  private int busyMainThreads;
  private boolean stopped;

  private record Job<T>(long arrival, Supplier<T> work, CompletableFuture<T> result) {}

  VerificationQueue(int mainThreads, Duration slice) {
    this.mainThreads = mainThreads;
    this.slice = slice;
  }

  /**
   * Queues work that may be short. If it fails after an interrupt, it must be safe to run again.
   *
   * @throws RejectedExecutionException if the queue has stopped
   */
  synchronized <T> CompletableFuture<T> submitRestartable(Supplier<T> work) {
    Job<T> job = enqueue(work);
    untried.put(job.arrival, job);
    return job.result;
  }

  /**
   * Queues work to be run once, on a main thread.
   *
   * @throws RejectedExecutionException if the queue has stopped
   */
  synchronized <T> CompletableFuture<T> submit(Supplier<T> work) {
    return enqueue(work).result;
  }

  synchronized boolean isStopped() {
    return stopped;
  }

  /** Interrupts the jobs that run. Those that wait are never run. */
  synchronized void stop() {
    stopped = true;
    threads.forEach(Thread::interrupt);
    notifyAll();
  }

  private synchronized <T> Job<T> enqueue(Supplier<T> work) {
    if (stopped) {
      throw new RejectedExecutionException("the verifiers have stopped");
    }
    while (threads.size() <= mainThreads) {
      Thread thread =
          new Thread(threads.isEmpty() ? this::serveExpress : this::serveMain, "verifier");
      thread.setDaemon(true);
      threads.add(thread);
      thread.start();
    }
    Job<T> job = new Job<>(arrivals++, work, new CompletableFuture<>());
    waiting.put(job.arrival, job);
    notifyAll();
    return job;
  }

  private void serveMain() {
    for (Job<?> job = takeOldest(); job != null; job = takeOldest()) {
      runToEnd(job);
    }
  }

  private void serveExpress() {
    for (Job<?> job = takeNewestUntried(); job != null; job = takeNewestUntried()) {
      runForOneSlice(job);
    }
  }

  private <T> void runToEnd(Job<T> job) {
    try {
      job.result.complete(job.work.get());
    } catch (RuntimeException | Error error) {
      job.result.completeExceptionally(new CompletionException(error));
    } finally {
      releaseMainThread();
    }
  }

  private <T> void runForOneSlice(Job<T> job) {
    try {
      job.result.complete(Deadline.within(slice, () -> blamingInterrupt(job.work)));
    } catch (RuntimeException | Error error) {
      if (!(error instanceof CancellationException && putBack(job))) {
        job.result.completeExceptionally(new CompletionException(error));
      }
    }
  }

  /** An interrupt may surface as any failure, such as an undecided verdict that is thrown. */
  private static <T> T blamingInterrupt(Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException failure) {
      Interrupts.check();
      throw failure;
    }
  }

  private synchronized @Nullable Job<?> takeOldest() {
    if (!await(() -> !waiting.isEmpty())) {
      return null;
    }
    busyMainThreads++;
    notifyAll();
    return take(waiting.firstKey());
  }

  private synchronized @Nullable Job<?> takeNewestUntried() {
    return await(() -> busyMainThreads == mainThreads && !untried.isEmpty())
        ? take(untried.lastKey())
        : null;
  }

  private synchronized Job<?> take(long arrival) {
    untried.remove(arrival);
    return requireNonNull(waiting.remove(arrival));
  }

  private synchronized void releaseMainThread() {
    busyMainThreads--;
  }

  /** Returns a job to its place, and tells whether it will be run again. */
  private synchronized boolean putBack(Job<?> job) {
    waiting.put(job.arrival, job);
    notifyAll();
    return !stopped;
  }

  /** Waits until a condition holds, or returns false once the queue has stopped. */
  private synchronized boolean await(BooleanSupplier condition) {
    while (!stopped && !condition.getAsBoolean()) {
      try {
        wait();
      } catch (InterruptedException e) {
        // The flag says whether this was a stop.
      }
    }
    return !stopped;
  }
}
