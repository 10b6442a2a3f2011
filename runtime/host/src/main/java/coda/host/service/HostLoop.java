package coda.host.service;

import coda.context.DiagnosticException;
import coda.host.store.Store;
import coda.support.Escapes;
import coda.support.Prose;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that runs the apps and owns the store. In each round it takes the requests that
 * wait and the timers that are due, commits once, and only then answers. This is group commit:
 * under load, many requests share one write to disk.
 */
final class HostLoop {
  private static final int MAX_WAITING = 4096;

  /** Requests and timers each get about this long in a round, so neither starves the other. */
  private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  /** How often a store that has failed is tried again. */
  private static final long RETRY_MILLIS = 1000;

  /** What a request needs of the store. */
  enum Need {
    /** It reads, or it is a reading that the apps must have even if it cannot be stored. */
    NOTHING,
    /** It runs even while the store fails, but is not answered before it is stored. */
    STORAGE_IN_THE_END,
    /** It is refused while the store fails, and fails unless it is stored. */
    STORAGE
  }

  /** What the loop drives. */
  interface Work {
    /** Takes the milliseconds since the loop was made. It comes before each request and tick. */
    void setClock(long millis);

    /** Returns the time until which the loop may sleep, if no request comes. */
    long nextTick();

    /** Runs one timer or stored event, and tells whether one was due. */
    boolean tick();

    /** Follows each request and each tick. */
    void afterStep();

    /** Comes before each commit that has something to write. */
    void beforeCommit();

    /** Follows each commit, and each try at one. */
    void afterCommit();
  }

  private final class Request<T> {
    final Need need;
    final Supplier<T> work;

    /** For a request that keeps its order among such requests: whether it can run yet. */
    final @Nullable BooleanSupplier ready;

    final CompletableFuture<T> answer = new CompletableFuture<>();

    Request(Need need, @Nullable BooleanSupplier ready, Supplier<T> work) {
      this.ready = ready;
      this.need = need;
      this.work = work;
    }

    boolean isReady() {
      return ready == null || ready.getAsBoolean();
    }

    /** Does the work, and returns what answers once the round is over. */
    Runnable run() {
      try {
        if (need == Need.STORAGE && storageFailure != null && !commit()) {
          throw new RefusedException(
              RefusedException.Reason.UNSTORED, storageFailure + "; nothing has changed");
        }
        T result = work.get();
        return () -> {
          if (need == Need.STORAGE && storageFailure != null) {
            answer.completeExceptionally(
                new RefusedException(
                    RefusedException.Reason.UNSTORED,
                    storageFailure + "; this has taken effect, but a restart would lose it"));
          } else if (need == Need.STORAGE_IN_THE_END && storageFailure != null) {
            withheld.add(() -> answer.complete(result));
          } else {
            answer.complete(result);
          }
        };
      } catch (RuntimeException e) {
        return () -> answer.completeExceptionally(e);
      }
    }
  }

  private final BlockingQueue<Request<?>> waiting = new LinkedBlockingQueue<>();

  /** The ordered requests that are not ready, or that follow one which is not. */
  private final Deque<Request<?>> parked = new ArrayDeque<>();

  /** The answers that wait for the store to work again. */
  private final List<Runnable> withheld = new ArrayList<>();

  private final Store store;
  private final HostCounters counts;
  private final Consumer<String> console;
  private final long start = System.nanoTime();
  private Runnable beforeCommit = () -> {};
  private boolean stopping;
  private volatile @Nullable String storageFailure;
  private long lastTry;
  private long nextLook;

  HostLoop(Store store, HostCounters counts, Consumer<String> console) {
    this.store = store;
    this.counts = counts;
    this.console = console;
  }

  /**
   * Queues work from any thread. The result fails with {@link RefusedException} if too much waits.
   */
  <T> CompletableFuture<T> submit(Need need, Supplier<T> work) {
    return waiting.size() >= MAX_WAITING
        ? CompletableFuture.failedFuture(
            new RefusedException(
                RefusedException.Reason.BUSY,
                "the host has " + Prose.count(MAX_WAITING, "request") + " waiting already"))
        : submitUnbounded(need, work);
  }

  /** Submits work whose number is bounded in some other way. */
  <T> CompletableFuture<T> submitUnbounded(Need need, Supplier<T> work) {
    return enqueue(new Request<>(need, null, work));
  }

  /**
   * Does as {@link #submitUnbounded} for work that may have to wait until it is ready. Such
   * requests keep their order, and all others pass them.
   */
  <T> CompletableFuture<T> submitOrdered(Need need, BooleanSupplier ready, Supplier<T> work) {
    return enqueue(new Request<>(need, ready, work));
  }

  private synchronized <T> CompletableFuture<T> enqueue(Request<T> request) {
    if (stopping) {
      return CompletableFuture.failedFuture(RefusedException.stopping());
    }
    waiting.add(request);
    return request.answer;
  }

  int waiting() {
    return waiting.size();
  }

  /** Says why changes cannot be stored, if they cannot. */
  Optional<String> storageFailure() {
    return Optional.ofNullable(storageFailure);
  }

  /** Takes no more requests, and ends the run once those that wait are answered. */
  synchronized void stop() {
    var unused = submitUnbounded(Need.NOTHING, () -> this);
    stopping = true;
  }

  private synchronized boolean isOver() {
    return stopping && waiting.isEmpty();
  }

  private long now() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
  }

  /** Returns after a stop. Whether all is stored by then is for {@link #storageFailure} to say. */
  void run(Work work) throws InterruptedException {
    beforeCommit = work::beforeCommit;
    while (!isOver()) {
      List<Runnable> answers = serve(work);
      runTimers(work);
      if (storageFailure == null || now() - lastTry >= RETRY_MILLIS) {
        commit();
      }
      work.afterCommit();
      answers.forEach(Runnable::run);
    }
    commit();
    parked.forEach(request -> request.answer.completeExceptionally(RefusedException.stopping()));
  }

  /** Returns how many milliseconds may pass before anything is due. Nothing is polled. */
  private long sleepFor(Work work) {
    long untilCommit = storageFailure != null ? RETRY_MILLIS : store.isDirty() ? 0 : Long.MAX_VALUE;
    return Math.min(untilCommit, work.nextTick() - now());
  }

  private List<Runnable> serve(Work work) throws InterruptedException {
    List<Runnable> answers = new ArrayList<>();
    Request<?> request = next(sleepFor(work));
    long end = System.nanoTime() + SLICE_NANOS;
    while (request != null) {
      counts.noteProgress();
      work.setClock(now());
      answers.add(request.run());
      work.afterStep();
      request = System.nanoTime() - end < 0 ? next(0) : null;
    }
    return answers;
  }

  /** Returns a request that can run. It waits some milliseconds for the first to come. */
  private @Nullable Request<?> next(long millis) throws InterruptedException {
    if (!parked.isEmpty() && parked.element().isReady()) {
      return parked.remove();
    }
    Request<?> request = waiting.poll(millis, TimeUnit.MILLISECONDS);
    while (request != null && request.ready != null && !(parked.isEmpty() && request.isReady())) {
      parked.add(request);
      request = waiting.poll();
    }
    return request;
  }

  private void runTimers(Work work) {
    counts.noteProgress();
    work.setClock(now());
    long end = System.nanoTime() + SLICE_NANOS;
    while (System.nanoTime() - end < 0 && work.tick()) {
      work.afterStep();
    }
  }

  private boolean commit() {
    try {
      if (store.isDirty()) {
        lastTry = now();
        beforeCommit.run();
        store.commit();
        counts.commits.incrementAndGet();
        lookForOtherWriters();
      }
    } catch (DiagnosticException e) {
      if (storageFailure == null) {
        console.accept(e.getMessage());
      }
      storageFailure = e.diagnostics().get(0).message();
      return false;
    }
    if (storageFailure != null) {
      console.accept("changes are being stored again\n");
    }
    storageFailure = null;
    withheld.forEach(Runnable::run);
    withheld.clear();
    return true;
  }

  private void lookForOtherWriters() {
    if (lastTry >= nextLook) {
      nextLook = lastTry + RETRY_MILLIS;
      if (store.wasWrittenByAnother()) {
        console.accept(
            Escapes.visible(store.name())
                + ": warning: another program has written to the database; the host does not see that, and may overwrite it\n");
      }
    }
  }
}
